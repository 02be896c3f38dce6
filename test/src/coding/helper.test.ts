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

it.runIf(availableParallelism() > 1)("encodes and solves on a second thread to the same bytes", async () => {
  const cwd = scratch({ "s.json": SCENARIO });
  const on = async (processes) => {
    const errands = join(scratch({ errands: "" }), "errands");
    const env =
      injecting(`const { MessagePort } = require("node:worker_threads"), { postMessage } = MessagePort.prototype;
      MessagePort.prototype.postMessage = function (message, ...rest) {
        const kind = message?.errand?.size === null ? "half" : (message?.errand?.kind ?? (message?.count && "memory"));
        if (kind) require("node:fs").appendFileSync(${JSON.stringify(errands)}, kind + " ");
        return postMessage.call(this, message, ...rest);
      };`);
    await succeed(["run", "s.json", "--log", "packets", "--processes", processes, "--out", processes], { cwd, env });
    return { run: readRun(join(cwd, processes)), kinds: new Set(readFileSync(errands, "utf8").match(/\w+/g)) };
  };
  const [helped, alone] = [await on("1"), await on(String(1 + Math.floor(availableParallelism() / 2)))];
  expect([helped.kinds, alone.kinds]).toEqual([new Set(["encode", "solve", "half", "memory"]), new Set()]);
  expect(helped.run.summary.vehicles.verified).toBeGreaterThan(10);
  expect(resultsOf(helped.run)).toEqual(resultsOf(alone.run));
});
