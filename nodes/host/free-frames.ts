import { setImmediate as turnOfEventLoop } from "node:timers/promises";

/**
 * Frees the frames that have been received. Those that are collected while young never add up to a full collection.
 * Their memory is then freed by the event loop, which a host that never has to wait would not reach.
 */
export async function freeFrames(): Promise<void> {
  (globalThis.gc as ((options: object) => void) | undefined)?.({ type: "minor" });
  await turnOfEventLoop();
}
