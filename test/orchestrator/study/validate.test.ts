import { expect, it } from "vitest";
import { judge } from "../../../src/validation/judge.js";
import { json, twohop } from "../../support/twohop.js";

// .ci/run validates every topic.
it("finds that the paper's claims hold, on the quicker topics", { timeout: 600_000 }, async () => {
  const { holds, claims } = await json(["validate", "--quick", "--only", "encounters,packets,codes"]);
  expect(claims.filter((claim) => !claim.holds)).toEqual([]);
  expect([holds, new Set(claims.map(({ topic }) => topic)).size]).toEqual([true, 3]);
});

it.each([
  ["the range window", "density", "radio.window=range", (ratio) => ratio > 2],
  ["a ramp too fast to give enough stock", "throughput", "road.rampSpeed=25", (ratio) => ratio < 0.9],
])("fails with %s", { timeout: 300_000 }, async (_, topic, change, isAsExpected) => {
  const { code, stdout } = await twohop(["validate", "--quick", "--only", topic, "--set", change, "--json"]);
  const [{ holds, measured, predicted }] = JSON.parse(stdout).claims;
  expect([code, holds]).toEqual([1, false]);
  expect(measured / predicted).toSatisfy(isAsExpected);
});

it.each([
  ["near", 100, [101.8, 102], false, true],
  ["near", 100, [102, 102.2], false, false],
  ["near", 100, [102, 102.2], true, true],
  ["exact", 100, [100.1, 100.2, 99.9, 100], false, true],
  ["exact", 100, [101.1, 101.2, 100.9, 101], false, false],
  ["above", 0, [1, 1.1, 0.9], false, true],
  ["above", 0, [1, 3, -1], false, false],
  ["atMost", 0.1, [0.2, 0.21, 0.19], false, false],
  ["near", 100, [Number.NaN, 100], true, false],
])("judges %s %d against %j (quick: %s)", (rule, predicted, samples, quick, holds) => {
  expect(judge({ rule, predicted, samples }, "", quick).holds).toBe(holds);
});
