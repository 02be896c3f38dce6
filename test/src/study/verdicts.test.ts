import { expect, it } from "vitest";
import { criteriaOf } from "../../../src/study/words/measure-meanings.js";
import { verdictText } from "../../../src/study/words/verdicts.js";

const [share, time] = criteriaOf();
const pointsOf = (...estimates) =>
  estimates.map(([low, mean, high]) => ({
    differences: { shareDecoded: { low, mean, high }, downloadTime: { low, mean, high } },
  }));

it.each([
  [time, [[-12, -10, -8]], "It is better than that of A: 10.0 s lower (95% interval: 8.0 to 12.0 s)."],
  [
    share,
    [[-0.3, -0.2, -0.1]],
    "It is worse than that of A: 20.0 percentage points lower (95% interval: 10.0 to 30.0 percentage points).",
  ],
  [
    time,
    [[-1, 2, 5]],
    "The data cannot tell it from that of A: the difference is +2.0 ± 3.0 s, and that interval includes zero.",
  ],
  [
    time,
    [[null, 2, null]],
    "The data cannot tell it from that of A: the difference is +2.0 s, but there is no interval, because too few replications count.",
  ],
  [time, [[null, null, null]], "The data cannot tell it from that of A: there is nothing to compare."],
  [time, [[0, 0, 0]], "It is the same as that of A."],
  [
    time,
    [
      [1, 2, 3],
      [4, 5, 6],
      [-9, -7, -5],
    ],
    "It is better than that of A at z: 7.0 s lower (95% interval: 5.0 to 9.0 s). It is worse than that of A at x and at y: 2.0 to 5.0 s higher.",
  ],
])("judges a difference, case %#", (criterion, estimates, text) => {
  expect(verdictText(pointsOf(...estimates), criterion, "A", ["x", "y", "z"])).toBe(text);
});
