// The program of the watchdog's thread.
import { Session } from "node:inspector";
import { workerData } from "node:worker_threads";
import { TICK_MS } from "../../src/system/running-time.js";
import { abandon } from "./abandon.js";
import type { WatchdogData } from "./watchdog.js";

const { pulse, timeout, endpoints, alarm }: WatchdogData = workerData;
const parent = process.ppid;
let seen = 0;
let stillTicks = 0;

setInterval(() => {
  // A main thread that is stuck would not see its standard input close.
  if (process.ppid !== parent) abandon(endpoints);
  const now = Atomics.load(pulse, 0);
  stillTicks = now === seen ? stillTicks + 1 : 0;
  seen = now;
  if (stillTicks !== Math.ceil((1000 * timeout) / TICK_MS)) return;
  const session = new Session();
  session.connectToMainThread();
  session.post("Runtime.evaluate", { expression: `${alarm}()` });
}, TICK_MS);
