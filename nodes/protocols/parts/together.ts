import type { Behaviour } from "../../api/protocol.js";

type Hook = (...given: unknown[]) => unknown;

/** One behaviour of several. Each hears of everything; the first that has a packet fills a slot. */
export function together(...behaviours: Behaviour[]): Behaviour {
  const names = new Set(behaviours.flatMap((behaviour) => Object.keys(behaviour) as (keyof Behaviour)[]));
  const joined = [...names].map((name): [string, Hook] => {
    const hooks = behaviours.flatMap((behaviour) => (behaviour[name] as Hook | undefined) ?? []);
    const all: Hook = (one, other) => {
      for (const hook of hooks) {
        const answer = hook(one, other);
        if (answer && name === "next") return answer;
      }
      return undefined;
    };
    return [name, hooks.length === 1 ? hooks[0] : all];
  });
  return Object.fromEntries(joined);
}
