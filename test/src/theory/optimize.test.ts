import fc from "fast-check";
import { expect, it } from "vitest";
import { optimize } from "../../../index.js";
import { json, twohop } from "../../support/twohop.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const velocities = fc.array(
  fc.oneof(fc.constantFrom(20, -20, 40, 60), fc.integer({ min: -150, max: 150 }).filter(Boolean)),
  { minLength: 2, maxLength: 8 },
);

it.each([
  ["80 90 100 110 120", [0.26, 0.23, 0.2, 0.17, 0.14]],
  ["50 60 70 80 130", [0.3077, 0.2692, 0.2308, 0.1923, 0]],
  ["20 30 40 110 120", [0.3889, 0.3333, 0.2778, 0, 0]],
  ["120 -30 110 -20 40", [0, 0.3333, 0, 0.3889, 0.2778]],
  ["-90km/h 25m/s", [0.5, 0.5]],
  ["7", [1]],
])("gives the shares of %s", async (speeds, expected) => {
  const { shares } = await json(["optimize", ...speeds.split(" ")]);
  expect(shares.map((share) => Number(share.toFixed(4)))).toEqual(expected);
});

it.each([["0 20"], ["fast 20"], ["20 90km/h"]])("refuses %s", async (speeds) => {
  expect((await twohop(["optimize", ...speeds.split(" ")])).code).toBe(2);
});

it("agrees with the closed form", () => {
  fc.assert(
    fc.property(velocities, (given) => {
      const sorted = given.map(Math.abs).sort((a, b) => a - b);
      const shareOf = (speed, n) => 1 / 2 - ((n - 2) * speed) / (2 * sum(sorted.slice(0, n)));
      const n = sorted.findLastIndex((speed, index) => shareOf(speed, index + 1) >= 0) + 1;
      const expected = given.map((velocity) => expect.closeTo(Math.max(0, shareOf(Math.abs(velocity), n)), 9));
      expect(optimize(given).shares).toEqual(expected);
    }),
  );
});

it("agrees with a search that moves share between pairs of classes", () => {
  fc.assert(
    fc.property(velocities, (given) => {
      const value = (p) =>
        sum(
          p.flatMap((pi, i) =>
            p.slice(0, i).map((pj, j) => pi * pj * (1 / Math.abs(given[i]) + 1 / Math.abs(given[j]))),
          ),
        );
      let best = given.map(() => 1 / given.length);
      for (let stride = 0.25; stride > 1e-6; ) {
        const moves = best.flatMap((share, from) =>
          best.map((_, to) =>
            best.map((one, i) => one + Math.min(stride, share) * (Number(i === to) - Number(i === from))),
          ),
        );
        const better = moves.find((moved) => value(moved) > value(best) + 1e-15);
        if (better) best = better;
        else stride /= 2;
      }
      expect(optimize(given).shares).toEqual(best.map((share) => expect.closeTo(share, 3)));
    }),
    { numRuns: 25 },
  );
});
