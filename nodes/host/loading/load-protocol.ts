import type { Jiti, JitiOptions } from "jiti";
import { causeOf, InputError } from "../../../src/base/errors.js";
import { suggestion } from "../../../src/base/suggestion.js";
import { CALLERS_PROTOCOL, isProtocolFile } from "../../../src/scenario/scenario.js";
import { describeFault } from "../../api/faults.js";
import * as api from "../../api/protocol.js";
import { BUILT_IN } from "../../protocols/built-ins.js";
import layoutTraffic from "../../protocols/layout-traffic.js";
import * as protocols from "../../protocols/protocols.js";
import seededEpidemic from "../../protocols/seeded-epidemic.js";

export async function createLoader(from = import.meta.url, options: JitiOptions = {}): Promise<Jiti> {
  const { createJiti } = await import("jiti");
  // No cache on disk: it would be in a temporary folder that other users can write to.
  const virtualModules = { "twohop/protocol": api, "twohop/protocols": protocols };
  return createJiti(from, { ...options, fsCache: false, virtualModules });
}

async function importFile(path: string, options?: JitiOptions): Promise<unknown> {
  const jiti = await createLoader(undefined, options);
  try {
    return await jiti.import(path, { default: true });
  } catch (error) {
    const syntax = /^(?:Parse|Syntax)Error: (.*?)\s*\n (.*:\d+):\d+$/s.exec(causeOf(error));
    if (syntax) throw new InputError(`${syntax[2]}: ${syntax[1]}`);
    const [first, ...rest] = describeFault(error).split("\n");
    const fault = [first, ...rest.filter((line) => line.startsWith("    at "))].join("\n");
    throw new InputError(`cannot load ${fault.startsWith(path) ? "" : `${path}: `}${fault}`);
  }
}

/** `name` is a built-in's, or a file's path. */
export async function loadProtocol(name: string, options?: JitiOptions): Promise<api.Protocol> {
  if (name === CALLERS_PROTOCOL)
    throw new InputError("stands for classes in Python. Give them to twohop.emulate, or name another protocol");
  if (!isProtocolFile(name)) {
    const builtIn = [...BUILT_IN, layoutTraffic, seededEpidemic].find((protocol) => protocol.name === name);
    if (builtIn) return builtIn;
    const names = BUILT_IN.map((protocol) => protocol.name);
    throw new InputError(`no protocol is called "${name}", and a file needs its ending. ${suggestion(name, names)}`);
  }
  const loaded = (await importFile(name, options)) as Partial<api.Protocol> | undefined;
  if (typeof loaded?.vehicle !== "function" || typeof loaded.name !== "string") {
    throw new InputError(`${name} must have: export default defineProtocol({ name, vehicle(node) { ... } })`);
  }
  return loaded as api.Protocol;
}
