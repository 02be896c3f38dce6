import fc from "fast-check";
import { expect, it } from "vitest";
import { estimateText } from "../../../src/study/measure-text.js";
import { percentileEstimate } from "../../../src/study/percentile.js";
import { binomialBounds, shareDifference, shareEstimate } from "../../../src/study/share.js";

it("gives Clopper and Pearson's bounds", () => {
  // With none of n, the upper bound solves (1 - p)^n = 0.025. The bounds of 5 of 20 are tabulated.
  expect(binomialBounds(0, 4)).toEqual([0, expect.closeTo(1 - 0.025 ** (1 / 4), 6)]);
  expect(binomialBounds(0.25, 20)).toEqual([expect.closeTo(0.0866, 4), expect.closeTo(0.491, 3)]);
  // A large count is as the normal approximation says.
  const margin = 1.96 * Math.sqrt((0.3 * 0.7) / 1e9);
  expect(binomialBounds(0.3, 1e9)).toEqual([expect.closeTo(0.3 - margin, 8), expect.closeTo(0.3 + margin, 8)]);
});

it("keeps a share within 0 and 1, with width at both ends", () => {
  const ratio = fc
    .integer({ min: 1, max: 1e7 })
    .chain((count) => fc.tuple(fc.oneof(fc.constantFrom(0, count), fc.nat(count)), fc.constant(count)));
  fc.assert(
    fc.property(
      fc.array(fc.tuple(ratio, ratio), { minLength: 2, maxLength: 30 }),
      fc.boolean(),
      (pairs, ofVehicles) => {
        const [own, other] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
        const { mean, low, high } = shareEstimate(own, ofVehicles);
        expect(low >= 0 && low <= mean && mean <= high && high <= 1).toBe(true);
        expect([mean === 0 || low < mean, mean === 1 || mean < high]).toEqual([true, true]);
        const difference = shareDifference(own, other);
        expect(difference.low >= -1 && difference.low < difference.high && difference.high <= 1).toBe(true);
      },
    ),
    { numRuns: 500 },
  );
});

it("leaves room for doubt when none of four cars decodes", () => {
  const four = shareEstimate(
    [
      [0, 2],
      [0, 2],
    ],
    true,
  );
  expect(four.high).toBeGreaterThan(1 - 0.025 ** (1 / 4));
  expect(
    estimateText(
      shareEstimate(
        [
          [0, 1e6],
          [0, 1e6],
        ],
        false,
      ),
      "lost",
    ),
  ).toBe("0.0 [0.0, 0.1]");
});

it("counts a vehicle that never decodes as the slowest", () => {
  const times = [
    [10, 40, Infinity],
    [20, 30, 50],
  ];
  expect([0.5, 0.9].map((share) => percentileEstimate(times, share).mean)).toEqual([35, null]);
  expect(percentileEstimate([[10, Infinity], [Infinity]], 0.5)).toEqual({ mean: null, low: null, high: null });
  expect(percentileEstimate([[]], 0.5).mean).toBe(null);
});
