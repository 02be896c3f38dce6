// The entry point `twohop/protocol`. A protocol decides what to send; the agent that runs it does the coding,
// decoding, accounting and logging.
import type { Option, Protocol } from "./types.js";

export { extend } from "./extend.js";
export { IdSet } from "./id-set.js";
export { defineRouter } from "./router.js";
export type * from "./router-types.js";
export type * from "./types.js";
export { withoutWires } from "./without-wires.js";

export function defineProtocol<Declared extends Record<string, Option> = Record<string, Option>>(
  protocol: Protocol<Declared>,
): Protocol {
  return protocol as unknown as Protocol;
}
