// Makes a built-in of a router that is written with `defineRouter`.
import type { Behaviour, Node, Protocol } from "../../api/protocol.js";
import { askedOnly, carrier, keepsOnlyMessages } from "./carrier.js";
import { together } from "./together.js";
import { byContent } from "./variants.js";

type Start = (node: Node) => Behaviour;

/** The router's own hooks, which serve for a node of either kind. */
const routing = (router: Protocol, node: Node<unknown>): Behaviour => router.vehicle(node as Node);

/** Beside its messages, a vehicle asks for other files and serves its own, and an infostation serves what is asked for. */
export function builtInRouter(router: Protocol, others?: Partial<Record<"vehicle" | "infostation", Start>>): Protocol {
  const vehicle: Start = (node) =>
    others?.vehicle
      ? together(carrier(node, routing(router, node), true), others.vehicle(node))
      : carrier(node, routing(router, node));
  const infostation: Start = (node) => together(routing(router, node), (others?.infostation ?? askedOnly)(node));
  const onlyRouting =
    (general: Start): Start =>
    (node) =>
      node.onlyMessages ? routing(router, node) : general(node);
  return {
    ...router,
    vehicle: byContent({ soleFile: keepsOnlyMessages, general: onlyRouting(vehicle) }),
    infostation: byContent({ soleFile: askedOnly, general: onlyRouting(infostation) }),
  };
}

/**
 * Four routers were released sending a message block by block. They go on doing so in every scenario that could be run
 * then, with the options that they had, so that its results stay the same. Anywhere else they are `whole`.
 */
export function blocksOrWhole(blocks: Protocol, whole: Protocol): Protocol {
  const choose = ({ wholeMessages, options }: Node): Protocol =>
    wholeMessages || options.queue === "random" || options.binary === false ? whole : blocks;
  const start = (kind: "vehicle" | "infostation"): Start =>
    byContent({
      soleFile: (node) => blocks[kind]?.(node) ?? {},
      general: (node) => choose(node)[kind]?.(node) ?? {},
    });
  return {
    ...blocks,
    options: { ...blocks.options, ...whole.options },
    vehicle: start("vehicle"),
    infostation: start("infostation"),
  };
}
