// A second thread for the XOR work, where a core is spare. It changes only when the work is done, never a result.

import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { RunError } from "../../base/errors.js";
import { installedPath } from "../../system/installation.js";
import { favourMainThread } from "../../system/priority.js";
import type { Task } from "./tasks.js";

export interface HelperData {
  port: MessagePort;
  /** 0 until the thread is ready. Then one more than the tasks that it has done. */
  signal: Int32Array;
}

export type Outcome = { bytes: Uint8Array<ArrayBuffer>; sha256?: string };
export type Answer = Outcome | { fault: string };

/** A task that is with the helper. */
export interface Ticket {
  isDone(): boolean;
  /** Blocks until it is done. */
  collect(): Outcome;
}

/**
 * The limits on the size of a task's buffer. A smaller task is quicker to do than to hand over, and a copy of a larger
 * one would take too much memory.
 */
const TASK_BYTES = { least: 2 ** 16, most: 2 ** 26 };
/** With more in its queue, the caller would wait for the helper longer than the work takes. */
const MOST_TASKS = 4;
const MOST_SPARE_BUFFERS = 8;

class Helper {
  /** Whether a core is spare. */
  allowed = false;
  #thread: HelperData | undefined;
  /** Where the answers that are owed will go, in order. */
  readonly #owed: { answer?: Answer }[] = [];
  readonly #spare: Uint8Array<ArrayBuffer>[] = [];

  get isIdle(): boolean {
    this.#poll();
    return this.#owed.length === 0;
  }

  /** A buffer to fill for a task, if the helper can take one of this size now. The first call starts it. */
  bufferFor(size: number): Uint8Array<ArrayBuffer> | undefined {
    if (!this.allowed || size < TASK_BYTES.least || size > TASK_BYTES.most) return undefined;
    this.#thread ??= start();
    this.#poll();
    if (Atomics.load(this.#thread.signal, 0) === 0 || this.#owed.length >= MOST_TASKS) return undefined;
    const place = this.#spare.findIndex(({ length }) => length === size);
    return place < 0 ? new Uint8Array(Buffer.allocUnsafeSlow(size).buffer) : this.#spare.splice(place, 1)[0];
  }

  /** Takes back an outcome's buffer that nothing points into. */
  recycle(bytes: Uint8Array<ArrayBuffer>): void {
    if (this.#spare.push(bytes) > MOST_SPARE_BUFFERS) this.#spare.shift();
  }

  send(task: Task, bytes: Uint8Array<ArrayBuffer>): Ticket {
    const { port, signal } = this.#thread as HelperData;
    const slot: { answer?: Answer } = {};
    this.#owed.push(slot);
    port.postMessage({ task, bytes }, [bytes.buffer]);
    const isDone = (): boolean => {
      this.#poll();
      return slot.answer !== undefined;
    };
    const collect = (): Outcome => {
      for (let seen = Atomics.load(signal, 0); !isDone(); seen = Atomics.load(signal, 0)) Atomics.wait(signal, 0, seen);
      const answer = slot.answer as Answer;
      if ("fault" in answer) throw new RunError(`the coding thread failed: ${answer.fault}`);
      return answer;
    };
    return { isDone, collect };
  }

  #poll(): void {
    while (this.#owed.length > 0) {
      const received = receiveMessageOnPort((this.#thread as HelperData).port);
      if (!received) return;
      this.#owed.splice(0, 1)[0].answer = received.message;
    }
  }
}

function start(): HelperData {
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(installedPath("dist", "src", "coding", "runtime", "helper-main.js"), {
    workerData: { port: port2, signal } satisfies HelperData,
    transferList: [port2],
    // A thread reserves hundreds of megabytes for its code by default, which counts against `ulimit -v`.
    resourceLimits: { codeRangeSizeMb: 16 },
  });
  // A thread that cannot start never becomes ready, so the main thread does the work itself.
  worker.on("error", () => {}).unref();
  favourMainThread();
  return { port: port1, signal };
}

export const helper = new Helper();
