// The program of the helper's thread.
import { workerData } from "node:worker_threads";
import { causeOf } from "../../base/errors.js";
import type { Answer, HelperData, Outcome } from "./helper.js";
import { runTask, type Task } from "./tasks.js";

const { port, signal }: HelperData = workerData;

function tell(): void {
  Atomics.add(signal, 0, 1);
  Atomics.notify(signal, 0);
}

port.on("message", ({ task, bytes }: Outcome & { task: Task }) => {
  try {
    port.postMessage({ bytes, sha256: runTask(task, bytes) } satisfies Answer, [bytes.buffer]);
  } catch (error) {
    port.postMessage({ fault: causeOf(error) } satisfies Answer);
  }
  tell();
});
tell();
