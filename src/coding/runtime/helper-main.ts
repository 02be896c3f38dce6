// The program of the helper's thread.
import { workerData } from "node:worker_threads";
import { causeOf } from "../../base/errors.js";
import type { Answer, HelperData, MemoryOrder, Outcome } from "./helper.js";
import { type Errand, runErrand } from "./tasks.js";

const { port, signal }: HelperData = workerData;

function tell(): void {
  Atomics.add(signal, 0, 1);
  Atomics.notify(signal, 0);
}

function supply({ size, count }: MemoryOrder): void {
  const buffers: ArrayBuffer[] = [];
  try {
    while (buffers.length < count) buffers.push(Buffer.allocUnsafeSlow(size).buffer);
  } catch {
    // The main thread then asks for itself, and reports what it is told. This one must live, for the errands that it owes.
  }
  port.postMessage(buffers, buffers);
}

port.on("message", (order: MemoryOrder | (Outcome & { errand: Errand })) => {
  if (!("errand" in order)) return supply(order);
  const { errand, bytes } = order;
  try {
    port.postMessage({ bytes, sha256: runErrand(errand, bytes) } satisfies Answer, [bytes.buffer]);
  } catch (error) {
    port.postMessage({ fault: causeOf(error) } satisfies Answer);
  }
  tell();
});
tell();
