import { expect, it } from "vitest";
import { RobustSoliton } from "../../../src/coding/soliton.js";

// The example in MacKay's "Fountain codes".
const soliton = new RobustSoliton(10_000, 0.2, 0.05);

it("has the published ripple, spike and normaliser", () => {
  expect(soliton.ripple).toBeCloseTo(244.12, 2);
  expect(soliton.spike).toBe(41);
  expect(soliton.normaliser).toBeCloseTo(1.312, 3);
});

it("gives each degree its weight", () => {
  const points = 200_000;
  const degrees = Array.from({ length: points }, (_, i) => soliton.degreeAt((i + 0.5) / points));
  const weight = (degree) => (1.312 * degrees.filter((one) => one === degree).length) / points;
  expect(weight(1)).toBeCloseTo(1e-4 + 0.024412, 4);
  expect(weight(2)).toBeCloseTo(1 / 2 + 0.024412 / 2, 3);
  expect(weight(41)).toBeCloseTo(1 / (41 * 40) + 0.024412 * Math.log(244.12 / 0.05), 3);
  expect(weight(42)).toBeCloseTo(1 / (42 * 41), 4);
});
