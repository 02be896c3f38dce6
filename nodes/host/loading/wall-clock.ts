// Notices when a hook reaches for the machine's clock, timers or random numbers. None of them follows the seed, and two
// runs can agree in spite of that, as when a timer never gets its turn.
import crypto from "node:crypto";
import { syncBuiltinESMExports } from "node:module";
import timers from "node:timers";
import promisedTimers from "node:timers/promises";
import { userLine } from "../../api/faults.js";

const CLOCK = "reads the machine's clock. Use node.time";
const TIMER = "waits on the machine's clock, and not in simulated time. Use node.after or node.every";
const CHANCE = "does not follow the seed. Use node.random()";
const TIMERS = ["setTimeout", "setInterval", "setImmediate"];

const WATCHED: [owner: object, prefix: string, names: string[], fault: string][] = [
  [Date, "Date.", ["now"], CLOCK],
  [globalThis, "", ["Date"], CLOCK],
  [performance, "performance.", ["now"], CLOCK],
  [process.hrtime, "process.hrtime.", ["bigint"], CLOCK],
  [process, "process.", ["hrtime", "uptime"], CLOCK],
  [globalThis, "", [...TIMERS, "queueMicrotask"], TIMER],
  [timers, "", TIMERS, TIMER],
  [promisedTimers, "", TIMERS, TIMER],
  [Math, "Math.", ["random"], CHANCE],
  [crypto, "", ["randomBytes", "randomInt", "randomUUID", "randomFillSync"], CHANCE],
  [crypto.webcrypto, "crypto.", ["getRandomValues", "randomUUID"], CHANCE],
];

/** The line of the user's that made the present call, unless Node or the loader made it for reasons of its own. */
function callerOf(trap: () => unknown): string | undefined {
  const error = new Error();
  Error.captureStackTrace(error, trap);
  return /^.*\n.*(?:[( ]node:|node_modules.jiti)/.test(error.stack ?? "") ? undefined : userLine(error);
}

let isWatching = false;

/** Call before the protocol is loaded, since it may keep a reference. Each function is named once, at its first use. */
export function watchWallClock(inHook: () => boolean, warn: (message: string) => void): void {
  if (isWatching) return;
  isWatching = true;
  for (const [owner, prefix, names, fault] of WATCHED) {
    for (const name of names) {
      const original = Reflect.get(owner, name);
      const notice = (trap: () => unknown): void => {
        const line = inHook() ? callerOf(trap) : undefined;
        if (line === undefined) return;
        // Nothing is left to watch for, so the calls get their speed back.
        delete traps.apply;
        delete traps.construct;
        warn(`${line}: ${prefix}${name}() ${fault}`);
      };
      const traps: ProxyHandler<() => unknown> = {
        apply: function apply(target, self, args): unknown {
          notice(apply as () => unknown);
          return Reflect.apply(target, self, args);
        },
        construct: function construct(target, args, newTarget): object {
          // A date that is spelt out is the same on any day.
          if (args.length === 0) notice(construct as () => unknown);
          return Reflect.construct(target, args, newTarget);
        },
      };
      Reflect.set(owner, name, new Proxy(original, traps));
    }
  }
  syncBuiltinESMExports();
}
