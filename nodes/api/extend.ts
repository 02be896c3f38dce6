import { HOOKS, type Hook, isDecision, mapHooks } from "./hooks.js";
import { layersOf, onPort, Port, startLayer, withMembers } from "./layers.js";
import type { BaseHooks, Behaviour, Extension, Node, Option, Protocol } from "./types.js";

/** The key under which an extended protocol has the port of its topmost extension. */
const TOP_PORT: unique symbol = Symbol.for("twohop.topPort");

/** The hooks of `base` run first. A message goes to the extension if it came on `port`, and otherwise to the base. */
function joined(node: Node, port: number, base: Behaviour, own: Behaviour): Behaviour {
  const layers = layersOf(node);
  const hooks: Record<string, Hook> = {};
  for (const name of HOOKS.filter((hook) => base[hook] ?? own[hook])) {
    const first = base[name] as Hook | undefined;
    const second = own[name] as Hook | undefined;
    if (name === "onMessage") {
      hooks[name] = (...given) => (layers.receiving === port ? second : first)?.(...given);
    } else if (isDecision(name) || !first || !second) {
      hooks[name] = (second ?? first) as Hook;
    } else {
      hooks[name] = (...given) => {
        first(...given);
        second(...given);
      };
    }
  }
  return hooks;
}

/**
 * A protocol whose hooks run beside those of `base`. Each of the two hears only its own messages, and has random
 * numbers of its own. What the extension leaves out is the base's.
 */
export function extend<Declared extends Record<string, Option> = Record<string, Option>>(
  base: Protocol,
  extension: Extension<Declared>,
): Protocol {
  if (typeof base?.vehicle !== "function")
    throw new TypeError('extend() takes first the protocol to build on, such as twoHop from "twohop/protocols"');
  if (typeof extension?.name !== "string")
    throw new TypeError("extend() takes second an object with a name, such as { name, vehicle(node) { ... } }");
  const port = ((base as { [TOP_PORT]?: number })[TOP_PORT] ?? Port.firstExtension - 1) + 1;
  const added = extension as unknown as Extension;

  const start = (kind: "vehicle" | "infostation" | "server", node: Node): Behaviour => {
    const layers = layersOf(node);
    const written = base[kind]?.(node) ?? {};
    const basePort = layers.sending;
    const baseHooks = mapHooks(written, (hook) => onPort(layers, basePort, hook));
    const decisions: BaseHooks = {
      next: baseHooks.next ?? (() => (kind === "infostation" && !node.onDemand ? node.encode() : undefined)),
      victim: baseHooks.victim ?? (() => undefined),
      evict: baseHooks.evict ?? (() => undefined),
    };
    const random = node.randomStream(`extension ${port}`);
    const own = startLayer(withMembers(node, { random }), port, (ownNode) => {
      const hooks = added[kind]?.(ownNode, decisions) ?? {};
      layers.joined.push(written, hooks);
      return hooks;
    });
    return joined(node, port, baseHooks, own);
  };
  return {
    ...added,
    ...((base.options ?? added.options) && { options: { ...base.options, ...added.options } }),
    ...{ [TOP_PORT]: port },
    vehicle: (node) => start("vehicle", node),
    infostation: (node) => start("infostation", node),
    server: (node) => start("server", node),
  };
}
