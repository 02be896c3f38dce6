import { expect, it } from "vitest";
import { hitRatioOf, zipfChances } from "../../../src/theory/caches.js";
import { shareOffloaded } from "../../../src/theory/offloading.js";

it.each(["lru", "fifo", "popular"])("gives %s the share that fits, where all files are alike", (policy) => {
  expect(hitRatioOf(policy, zipfChances(50, 0), 10)).toBeCloseTo(0.2, 12);
});

it("gives the hit ratios of two files and room for one", () => {
  // Under FIFO, p T / (1 + p T) + q T / (1 + q T) = 1 at T = 1 / sqrt(p q). With p = 0.8 that is 2.5.
  expect(hitRatioOf("fifo", [0.8, 0.2], 1)).toBeCloseTo(0.8 * (2 / 3) + 0.2 * (1 / 3), 12);
  // Under LRU, x = exp(-0.25 T) solves x^3 + x = 1.
  const x = 0.682_327_803_828_019;
  expect(hitRatioOf("lru", [0.75, 0.25], 1)).toBeCloseTo(0.75 * (1 - x ** 3) + 0.25 * (1 - x), 12);
});

it("gives the share offloaded among two nodes, and among three", () => {
  expect(shareOffloaded({ nodes: 2, seeds: 1, meetings: 0.7 }).mean).toBeCloseTo((1 - Math.exp(-0.7)) / 2, 12);
  // Both steps of three nodes have the rate 2 λ, so the number of new holders is that of a Poisson process, up to 2.
  const none = Math.exp(-1.4);
  const one = 1.4 * none;
  expect(shareOffloaded({ nodes: 3, seeds: 1, meetings: 0.7 }).mean).toBeCloseTo((one + 2 * (1 - none - one)) / 3, 12);
});
