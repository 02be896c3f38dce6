// Warns where a protocol that calls a built-in's `vehicle` by itself, without `extend`, loses part of that built-in.
import { HOOKS, type Hook, type HookName, isDecision, mapHooks } from "./hooks.js";
import { type Layers, Port, type WrappedBuiltIn } from "./layers.js";
import type { Behaviour, Protocol } from "./types.js";

const ADVICE = 'Use extend() from "twohop/protocol", which keeps all of a built-in';

/** Whether a hook's source names the hook of that name on some object, as one does that passes some calls on. */
const mayPassOn = (hook: unknown, name: HookName): boolean => new RegExp(`\\.\\s*${name}\\b`).test(String(hook));

export class WrappingReview {
  readonly #definition: Protocol;
  readonly #warn: (message: string) => void;
  /** The built-ins whose infostation has been considered. Undefined where the protocol lacks no infostation. */
  readonly #considered: Set<string> | undefined;

  /** `runsInfostations` says whether the run has infostations, and they run this protocol. */
  constructor(definition: Protocol, runsInfostations: boolean, warn: (message: string) => void) {
    this.#definition = definition;
    this.#warn = warn;
    this.#considered = runsInfostations && !definition.infostation ? new Set() : undefined;
  }

  /** Returns the node's hooks. One that replaces a built-in's is watched, to see whether it passes its call on. */
  watch(behaviour: Behaviour, layers: Layers): Behaviour {
    let watched = behaviour;
    for (const builtIn of layers.builtIns) {
      this.#considerInfostation(builtIn);
      const replaced = HOOKS.filter(
        (name) => !isDecision(name) && builtIn.hooks[name] && builtIn.hooks[name] !== behaviour[name],
      );
      for (const name of replaced) if (!behaviour[name]) this.#lacks(builtIn, name);
      const doubtful = replaced.filter((name) => behaviour[name] && !mayPassOn(behaviour[name], name));
      if (doubtful.length === 0) continue;
      watched = mapHooks(watched, (hook, name) =>
        doubtful.includes(name) ? this.#watched(hook, name, builtIn, layers) : hook,
      );
    }
    return watched;
  }

  #considerInfostation({ name, needsInfostation }: WrappedBuiltIn): void {
    if (!this.#considered || this.#considered.has(name)) return;
    this.#considered.add(name);
    if (!needsInfostation()) return;
    this.#warn(
      `${this.#definition.name}: its vehicles run ${name}, but it has no infostation, so the infostations only send ` +
        `fresh packets and do not do what those of ${name} do. ${ADVICE}`,
    );
  }

  /** Only the first call that is the built-in's business is looked at. */
  #watched(hook: Hook, name: HookName, builtIn: WrappedBuiltIn, layers: Layers): Hook {
    let isJudged = false;
    return (...given) => {
      if (isJudged || (name === "onMessage" && layers.receiving !== Port.builtIn)) return hook(...given);
      isJudged = true;
      try {
        return hook(...given);
      } finally {
        if (!builtIn.called.has(name)) this.#lacks(builtIn, name);
      }
    };
  }

  #lacks(builtIn: WrappedBuiltIn, name: HookName): void {
    const loss = name === "onMessage" ? "never hears its own messages" : "misses those events";
    this.#warn(
      `${this.#definition.name}: it does not call the ${name} of ${builtIn.name}, so ${builtIn.name} ${loss}. ${ADVICE}`,
    );
  }
}
