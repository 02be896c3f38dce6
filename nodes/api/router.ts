import type { Carrier, QueueOption, Router, RouterDefinition } from "./router-types.js";
import { Routing } from "./routing.js";
import type { Behaviour, Node, Option, Protocol } from "./types.js";
import { withoutWires } from "./without-wires.js";

const QUEUE: Option = { default: "oldest", choices: ["oldest", "random"] };

const DECISIONS: Record<keyof Router, true> = {
  onCreated: true,
  forwards: true,
  priority: true,
  dataFor: true,
  accepts: true,
  victim: true,
  onSent: true,
  onAborted: true,
  onReceived: true,
  onDuplicate: true,
  onDelivered: true,
  summary: true,
  onSummary: true,
  onNews: true,
  onLinkDown: true,
  keepsPackets: true,
};

/** A misspelt decision would leave the default in force, and the router would quietly be another one. */
function checked(router: Router): Router {
  if (typeof router !== "object" || router === null)
    throw new TypeError("router() must return its decisions, such as { forwards(message, link) { ... } }");
  const unknown = Object.keys(router).find((key) => !(key in DECISIONS));
  if (unknown !== undefined && Object.getPrototypeOf(router) === Object.prototype)
    throw new TypeError(`a router has no decision ${unknown}. It has ${Object.keys(DECISIONS).join(", ")}`);
  return router;
}

/** A protocol for whole messages, from a few decisions. Its infostations send fresh packets of any other files, unless they are asked. */
export function defineRouter<Data = unknown, Declared extends Record<string, Option> = Record<string, Option>>(
  definition: RouterDefinition<Data, Declared>,
): Protocol & Required<Pick<Protocol, "infostation">> {
  const { name, options, router } = definition as unknown as RouterDefinition<unknown, Record<string, Option>>;
  if (typeof router !== "function")
    throw new TypeError("defineRouter() takes an object such as { name, router(node) { return { ... }; } }");
  const start = (given: Node): Behaviour => {
    const node = given as Node<Record<string, unknown> & QueueOption>;
    const routing = new Routing(node);
    return withoutWires(node, routing.hooksFor(checked(router(node, routing as Carrier))));
  };
  return {
    name,
    options: { queue: QUEUE, ...options },
    reactive: true,
    vehicle: start,
    infostation(node) {
      const hooks = start(node);
      return node.onlyMessages || node.onDemand
        ? hooks
        : { ...hooks, next: (link) => hooks.next?.(link) ?? node.encode() };
    },
  };
}
