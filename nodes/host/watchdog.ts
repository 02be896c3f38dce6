// A protocol in an endless loop blocks its host's only JavaScript thread. A second thread notices, and has the
// debugger interrupt the first, which can then say where it is.

import { Worker } from "node:worker_threads";
import { installedPath } from "../../src/system/installation.js";
import type { Endpoints } from "../../src/wire/endpoints.js";

export interface WatchdogData {
  /** The main thread counts up in it whenever it makes progress. */
  pulse: Int32Array;
  /** Seconds. */
  timeout: number;
  endpoints: Endpoints;
  /** The global function that the main thread is made to call. */
  alarm: string;
}

/** Returns the function by which the caller shows progress. `onStuck` runs on top of the stack that is stuck. */
export function startWatchdog(timeout: number, endpoints: Endpoints, onStuck: () => void): () => void {
  const workerData: WatchdogData = {
    pulse: new Int32Array(new SharedArrayBuffer(4)),
    timeout,
    endpoints,
    alarm: "twohopIsStuck",
  };
  Object.defineProperty(globalThis, workerData.alarm, { value: onStuck });
  // A thread reserves hundreds of megabytes for its code by default, which counts against `ulimit -v`.
  const resourceLimits = { codeRangeSizeMb: 16 };
  new Worker(installedPath("dist", "nodes", "host", "watchdog-main.js"), { workerData, resourceLimits });
  return () => void Atomics.add(workerData.pulse, 0, 1);
}
