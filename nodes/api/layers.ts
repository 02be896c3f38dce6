// A protocol may be made of layers: a built-in, the extensions on top of it, and a user's own hooks. Each layer sends
// its messages on a port of its own, as programs on one machine do. The port is part of a message's fixed header.
import { type Hook, type HookName, mapHooks } from "./hooks.js";
import type { Behaviour, Node } from "./types.js";

/** The node itself uses the last port, for requests and fetches. */
export const Port = { user: 0, builtIn: 1, firstExtension: 2, node: 0xffff } as const;

/** A built-in that a user's protocol runs on a node. */
export interface WrappedBuiltIn {
  name: string;
  hooks: Behaviour;
  /** Those of its hooks that have been called. */
  called: Set<HookName>;
  /** Whether its infostations do anything in this scenario but send fresh packets. */
  needsInfostation(): boolean;
}

/** The layers of one node. */
export interface Layers {
  /** The port of the layer that is running. */
  sending: number;
  /** The port of the message that is being delivered, if one is. */
  receiving: number | undefined;
  readonly builtIns: WrappedBuiltIn[];
  /** The hooks that `extend` has joined, as they were written, so that they can be checked. */
  readonly joined: Behaviour[];
}

/** The key of a node's layers. It is a registered symbol, since a protocol may load a second copy of this module. */
export const LAYERS: unique symbol = Symbol.for("twohop.layers");

export function newLayers(port: number): Layers {
  return { sending: port, receiving: undefined, builtIns: [], joined: [] };
}

/** A node that a test has made up has none, and gets layers that nothing else sees. */
export function layersOf(node: Node<unknown>): Layers {
  return (node as { [LAYERS]?: Layers })[LAYERS] ?? newLayers(Port.user);
}

/** The same node with some members replaced. All are its own properties, so that `{ ...node }` has them. */
export function withMembers(node: Node, members: Partial<Node>): Node {
  const descriptors = { ...Object.getOwnPropertyDescriptors(node), ...Object.getOwnPropertyDescriptors(members) };
  return Object.create(node, descriptors);
}

/** Returns a function that runs `hook` as the layer with this port. */
export function onPort<Given extends unknown[], Result>(
  layers: Layers,
  port: number,
  hook: (...given: Given) => Result,
): (...given: Given) => Result {
  return (...given) => {
    const outer = layers.sending;
    layers.sending = port;
    try {
      return hook(...given);
    } finally {
      layers.sending = outer;
    }
  };
}

/** Starts a layer on a node. Whatever `start`, its timers and the returned hooks send goes out on `port`. */
export function startLayer(node: Node, port: number, start: (node: Node) => Behaviour): Behaviour {
  const layers = layersOf(node);
  // Anything but a plain function is passed on as it is, for the node to refuse.
  const timed = (action: () => void): (() => void) =>
    action?.constructor.name === "Function" ? onPort(layers, port, action) : action;
  const own = withMembers(node, {
    after: (seconds, action) => node.after(seconds, timed(action)),
    every: (seconds, action) => node.every(seconds, timed(action)),
  });
  return mapHooks(onPort(layers, port, start)(own), (hook: Hook) => onPort(layers, port, hook));
}
