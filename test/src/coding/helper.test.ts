import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readRun } from "../../../index.js";
import { SMALL } from "../../support/scenarios.js";
import { injecting, resultsOf, scratch, succeed } from "../../support/twohop.js";

const SCENARIO = {
  ...SMALL,
  duration: 300,
  radio: { range: 100, packetRate: 60 },
  content: { size: "500 kB", blockSize: 1001 },
  protocol: "network-coding",
};

// Which tasks a helper gets depends on how far behind it is. One that is waited for is never behind.
const PACED = `const threads = require("node:worker_threads"), { Worker, MessagePort } = threads;
  const { postMessage } = MessagePort.prototype;
  let signal;
  threads.Worker = class extends Worker {
    constructor(file, options) {
      super(file, options);
      if (/helper-main/.test(file)) Atomics.wait((signal = options.workerData.signal), 0, 0);
    }
  };
  MessagePort.prototype.postMessage = function (message, ...rest) {
    const kind = message?.task?.size === null ? "half" : message?.task?.kind;
    if (kind) require("node:fs").appendFileSync(process.env.TASKS, kind + " ");
    const done = signal && Atomics.load(signal, 0);
    postMessage.call(this, message, ...rest);
    if (message?.task) Atomics.wait(signal, 0, done);
  };`;

it.runIf(availableParallelism() > 1)("encodes and solves on a second thread to the same bytes", async () => {
  const on = async (processes, isPaced) => {
    const cwd = scratch({ "s.json": SCENARIO, tasks: "" });
    const env = isPaced ? { ...injecting(PACED), TASKS: join(cwd, "tasks") } : {};
    await succeed(["run", "s.json", "--log", "packets", "--processes", processes, "--out", "out"], { cwd, env });
    const kinds = new Set(readFileSync(join(cwd, "tasks"), "utf8").match(/\w+/g));
    return { run: readRun(join(cwd, "out")), kinds };
  };
  const [paced, free] = [await on("1", true), await on("1", false)];
  const alone = await on(String(1 + Math.floor(availableParallelism() / 2)), true);
  expect([paced.kinds, alone.kinds]).toEqual([new Set(["encode", "solve", "half"]), new Set()]);
  expect(alone.run.summary.vehicles.verified).toBeGreaterThan(10);
  for (const { run } of [paced, free]) expect(resultsOf(run)).toEqual(resultsOf(alone.run));
});
