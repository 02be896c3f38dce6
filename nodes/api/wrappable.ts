import { mapHooks } from "./hooks.js";
import { layersOf, Port, startLayer, type WrappedBuiltIn, withMembers } from "./layers.js";
import type { Behaviour, Link, Node, Protocol } from "./types.js";

/** No built-in looks at when a message arrived, so a protocol that passes one on need not say. */
export interface BuiltInBehaviour extends Behaviour {
  onMessage?(message: unknown, link: Link, arrival?: { readonly arrivedAt: number }): void;
}

/** A built-in for `extend` to build on. Its `vehicle` and `infostation` can also be called from another protocol's. */
export interface BuiltIn extends Required<Pick<Protocol, "name" | "options">> {
  vehicle(node: Node): BuiltInBehaviour;
  infostation(node: Node): BuiltInBehaviour;
}

/**
 * Options that the variant does not declare get their defaults, and the variant's messages are kept from the built-in.
 * `openLoop` and `reactive` are left out: a variant that took them over unawares would never hear of its vehicles'
 * packets, or of some slots.
 */
export function wrappable({ name, options = {}, vehicle, infostation = () => ({}) }: Protocol): BuiltIn {
  const defaults = Object.fromEntries(
    Object.entries(options).map(([key, one]) => [key, typeof one === "object" ? one.default : one]),
  );
  const start = (behaviourFor: (node: Node) => Behaviour, given: Node): Behaviour => {
    const node = withMembers(given, { options: { ...defaults, ...given.options } });
    const layers = layersOf(node);
    const called: WrappedBuiltIn["called"] = new Set();
    const hooks = mapHooks(startLayer(node, Port.builtIn, behaviourFor), (hook, hookName) => (...values) => {
      if (hookName === "onMessage" && (layers.receiving ?? Port.builtIn) !== Port.builtIn) return undefined;
      called.add(hookName);
      return hook(...values);
    });
    const needsInfostation = (): boolean => Object.keys(infostation(node)).length > 0;
    layers.builtIns.push({ name, hooks: { ...hooks }, called, needsInfostation });
    return hooks;
  };
  return { name, options, vehicle: (node) => start(vehicle, node), infostation: (node) => start(infostation, node) };
}
