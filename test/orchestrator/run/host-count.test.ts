import { availableParallelism } from "node:os";
import { expect, it } from "vitest";
import { HostCount, mostHosts } from "../../../orchestrator/run/host-count.js";
import { TWO_HOP, twoHopWith } from "../../support/protocol-files.js";
import { SMALL } from "../../support/scenarios.js";
import { emulate, resultsOf } from "../../support/twohop.js";

it.each([
  [0, 1],
  [10, 1],
  [11, 2],
  [1000, 8],
])("with %d vehicles for 1000 s at 50 packets a second, starts at most %d of 8 hosts", (crowd, hosts) => {
  expect(mostHosts({ crowd, start: 0, end: 1000 }, 50, 8)).toBe(hosts);
});

function after(count, milliseconds) {
  count.weigh(0, { seconds: 100 * milliseconds, steps: 100_000 });
  return count.for({ slotsAStep: 0 });
}

it("takes a host for each 2.5 ms of a step, or 5 ms where hosts would lose their second cores", () => {
  expect([1, 3, 9, 19, 22, 90].map((cost) => after(new HostCount(8, 8), cost))).toEqual([1, 2, 4, 4, 5, 8]);
  expect([4.9, 5.1].map((cost) => after(new HostCount(2, 2), cost))).toEqual([1, 2]);
});

it("gives a host up only well below where it took it", () => {
  const count = new HostCount(8, 8);
  expect([2.6, 2.4, 1.6, 1.4].map((cost) => after(count, cost))).toEqual([2, 2, 2, 1]);
});

it("runs a light protocol in lockstep on one host", async () => {
  const run = await emulate({ ...SMALL, protocol: "./p.ts" }, [], { "p.ts": TWO_HOP });
  expect(run.execution.processes).toBe(1);
});

it.runIf(availableParallelism() > 1)("adds a host for a heavy one, and gives the same bytes", async () => {
  // The first 50 steps in which a vehicle has a slot cost 50 ms each.
  const pause = `const step = Math.ceil(node.time), state = globalThis as any;
    if (state.step !== step && (state.count = (state.count ?? 0) + 1) < 50) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
      state.step = step;
    }`;
  const scenario = { ...SMALL, step: 1, duration: 400, radio: { range: 100, packetRate: 600 }, protocol: "./p.ts" };
  const heavy = await emulate(scenario, ["--no-payload"], { "p.ts": twoHopWith(pause) });
  expect(heavy.execution.processes).toBeGreaterThan(1);
  expect(resultsOf(heavy)).toEqual(resultsOf(await emulate(scenario, ["--no-payload"], { "p.ts": TWO_HOP })));
});
