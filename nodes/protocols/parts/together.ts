import type { Behaviour } from "../../api/protocol.js";

type Hook = (...given: unknown[]) => unknown;

/** One behaviour of several. Each hears of everything; the first that has a packet fills a slot. */
export function together(...behaviours: Behaviour[]): Behaviour {
  const joined: Record<string, Hook> = {};
  for (const [name, hook] of behaviours.flatMap((behaviour) => Object.entries(behaviour) as [string, Hook][])) {
    const before = joined[name];
    const both: Hook = (one, other) => {
      before(one, other);
      hook(one, other);
    };
    joined[name] = !before ? hook : name === "next" || name === "victim" ? (link) => before(link) ?? hook(link) : both;
  }
  return joined;
}
