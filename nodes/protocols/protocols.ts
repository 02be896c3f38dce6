// The entry point `twohop/protocols`: the built-ins, for a variant to wrap.
import type { Node, Protocol } from "../api/protocol.js";
import cartorrentItself from "./cartorrent.js";
import directItself from "./direct.js";
import epidemicItself from "./epidemic.js";
import networkCodingItself from "./network-coding.js";
import prophetItself from "./prophet.js";
import sprayAndWaitItself from "./spray-and-wait.js";
import twoHopItself from "./two-hop.js";

/** A built-in whose `vehicle` and `infostation` can be called from another protocol's. */
export type BuiltIn = Required<Omit<Protocol, "openLoop" | "reactive">>;

/**
 * Options that the variant does not declare get their defaults. `openLoop` and `reactive` are left out: a
 * variant that took them over unawares would never hear of its vehicles' packets, or of some slots.
 */
function wrappable({ name, options = {}, vehicle, infostation }: Protocol): BuiltIn {
  const defaults = Object.entries(options).map(([key, one]) => [key, typeof one === "object" ? one.default : one]);
  const completed = (node: Node): Node =>
    Object.create(node, { options: { value: { ...Object.fromEntries(defaults), ...node.options } } });
  return {
    name,
    options,
    vehicle: (node) => vehicle(completed(node)),
    infostation: (node) => infostation?.(completed(node)) ?? {},
  };
}

export const twoHop: BuiltIn = wrappable(twoHopItself);
export const direct: BuiltIn = wrappable(directItself);
export const epidemic: BuiltIn = wrappable(epidemicItself);
export const cartorrent: BuiltIn = wrappable(cartorrentItself);
export const networkCoding: BuiltIn = wrappable(networkCodingItself);
export const sprayAndWait: BuiltIn = wrappable(sprayAndWaitItself);
export const prophet: BuiltIn = wrappable(prophetItself);
