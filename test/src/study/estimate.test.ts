import { expect, it } from "vitest";
import { randomStream } from "../../../src/base/random.js";
import { estimate, pairedDifference } from "../../../src/study/estimate.js";

const plain = (values) => values.map((value) => [value, 1]);

it("gives Student's interval", () => {
  // The deviation is sqrt(2.5), and t is 2.776 for four degrees of freedom.
  const margin = 2.7764 * Math.sqrt(2.5 / 5);
  expect(estimate(plain([1, 2, 3, 4, 5]))).toEqual({
    mean: 3,
    low: expect.closeTo(3 - margin, 3),
    high: expect.closeTo(3 + margin, 3),
  });
});

it("gives no interval for one replication, and no mean for none", () => {
  expect(
    estimate([
      [6, 2],
      [0, 0],
    ]),
  ).toEqual({ mean: 3, low: null, high: null });
  expect(estimate([[0, 0]])).toEqual({ mean: null, low: null, high: null });
});

it("cancels what two series share", () => {
  // The differences are 1, 2 and 3, and t is 4.303 for two degrees of freedom.
  const { mean, high } = pairedDifference(plain([101, 502, 903]), plain([100, 500, 900]));
  expect([mean, high]).toEqual([2, expect.closeTo(2 + 4.3027 / Math.sqrt(3), 3)]);
});

it("covers the true mean 95% of the time when vehicles gain from each other", () => {
  // Each of n vehicles gets n - 1 packets, and n is binomial(200, 0.1). A vehicle sees 199 * 0.1 others on average.
  const random = randomStream(1, "coverage");
  const replication = () => {
    const n = Array.from({ length: 200 }, () => random.double()).filter((draw) => draw < 0.1).length;
    return [n * (n - 1), n];
  };
  const intervals = Array.from({ length: 1000 }, () => estimate(Array.from({ length: 30 }, replication)));
  const covered = intervals.filter(({ low, high }) => low <= 19.9 && 19.9 <= high).length / 1000;
  expect(Math.abs(covered - 0.95)).toBeLessThan(4 * Math.sqrt((0.95 * 0.05) / 1000));
});
