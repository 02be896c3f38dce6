import { setImmediate as turnOfEventLoop } from "node:timers/promises";
import { Interrupted } from "./errors.js";

const BREATH_MS = 100;

/** Lets timers and signals run in the middle of long work. It rejects if the work is to stop. */
export type Breathe = () => Promise<void>;

export interface Watch {
  signal?: AbortSignal;
  onProgress?(share: number): void;
}

/** The result is cheap to call, since it lets the event loop turn only ten times a second. */
export function breatheFor({ signal, onProgress }: Watch): Breathe {
  let last = performance.now();
  return async () => {
    if (performance.now() - last < BREATH_MS) return;
    await turnOfEventLoop();
    if (signal?.aborted) throw new Interrupted("Interrupted");
    onProgress?.(0);
    last = performance.now();
  };
}
