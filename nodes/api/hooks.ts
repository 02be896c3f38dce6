import type { Behaviour } from "./types.js";

export type HookName = keyof Behaviour;
export type Hook = (...given: unknown[]) => unknown;

export const HOOKS: readonly HookName[] = [
  "onLinkUp",
  "next",
  "onPacket",
  "onMessage",
  "onLinkDown",
  "onLost",
  "onFile",
  "onDecoded",
  "victim",
  "onDrop",
  "onLeave",
  "onWhole",
  "onSent",
  "onRequest",
  "evict",
];

export const isHookName = (name: string): name is HookName => HOOKS.includes(name as HookName);

/** Whether the hook returns a decision. The others only hear of an event, so several can run one after the other. */
export const isDecision = (name: HookName): boolean => name === "next" || name === "victim" || name === "evict";

/** A behaviour with the same hooks, each passed through `change`. A hook that is a method keeps its object. */
export function mapHooks(behaviour: Behaviour, change: (hook: Hook, name: HookName) => Hook): Behaviour {
  const names = HOOKS.filter((name) => typeof behaviour[name] === "function");
  return Object.fromEntries(names.map((name) => [name, change((behaviour[name] as Hook).bind(behaviour), name)]));
}
