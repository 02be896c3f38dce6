import { expect, it } from "vitest";
import { timeSlices } from "../../../orchestrator/run/time-slices.js";

it("ends a slice early when many links open, and says what they carry in a step all the same", () => {
  const contacts = Array.from({ length: 30 }, () => ({ kind: "contact", open: 0.5, close: 100 }));
  const events = [{ kind: "vehicle", start: 0.5, leave: 100 }, ...contacts];
  const [first, second] = timeSlices({ events }, 1, { steps: 50, slots: 1e9, links: 20, slotRate: 10 });
  expect([first.until, first.contacts.length, first.slotsAStep]).toEqual([1, 30, 30 * 10 * 0.5]);
  expect([second.until, second.slotsAStep]).toEqual([51, 30 * 10]);
});

const LIMITS = { steps: 50, slots: 1e9, links: 20, slotRate: 10 };
const withGap = (close) => [
  { kind: "vehicle", start: 0.5, leave: 1e6 + 10 },
  { kind: "contact", open: 0.5, close },
  { kind: "contact", open: 1e6, close: 1e6 + 1 },
];
const endsOf = (events, isLockstep) =>
  [...timeSlices({ events }, 1, { ...LIMITS, isLockstep })].map(({ until }) => until);

it.each([
  ["in lockstep, with no link open", 2, true],
  ["in lockstep, with a link open", 1e6, true],
  ["in the pipeline, with no link open", 2, false],
])("makes one slice of a stretch in which nothing starts, %s", (_, close, isLockstep) => {
  expect(endsOf(withGap(close), isLockstep)).toEqual([50, 1e6 - 1, 1e6 + 49]);
});

it("keeps the pipeline's slices short while a link is open, since all their packets are in memory at once", () => {
  expect(endsOf(withGap(120), false)).toEqual([50, 100, 150, 1e6 - 1, 1e6 + 49]);
});
