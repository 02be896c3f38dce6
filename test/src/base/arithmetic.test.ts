import fc from "fast-check";
import { expect, it } from "vitest";
import { addRepeatedly } from "../../../src/base/arithmetic.js";

it("adds repeatedly to the same last digit as a loop, across zero and across powers of 2", () => {
  const start = fc.oneof(fc.constantFrom(0, -4, 1, 1023.9, 86_400), fc.double({ min: -40, max: 40, noNaN: true }));
  // The terms with few digits often lie exactly halfway between two doubles, which is where rounding alternates.
  const term = fc.oneof(
    fc.double({ min: 1e-3, max: 2, noNaN: true }),
    fc.integer({ min: 36, max: 53 }).map((bit) => 2 ** -7 + 2 ** -bit),
  );
  fc.assert(
    fc.property(start, term, fc.double({ min: 0, max: 80, noNaN: true }), (start, term, span) => {
      const expected = { sum: start, count: 0 };
      for (; expected.sum + term <= start + span; expected.count++) expected.sum += term;
      expect(addRepeatedly(start, term, start + span)).toEqual(expected);
    }),
  );
});

it("adds far more often than a loop could", () => {
  expect(addRepeatedly(0, 2 ** -20, 2 ** 26)).toEqual({ sum: 2 ** 26, count: 2 ** 46 });
});
