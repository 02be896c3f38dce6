import { expect, it } from "vitest";
import { timeSlices } from "../../../orchestrator/run/time-slices.js";

it("ends a slice early when many links open, and says what they carry in a step all the same", () => {
  const contacts = Array.from({ length: 30 }, () => ({ kind: "contact", open: 0.5, close: 100 }));
  const events = [{ kind: "vehicle", start: 0.5, leave: 100 }, ...contacts];
  const [first, second] = timeSlices({ events }, 1, { steps: 50, slots: 1e9, links: 20, slotRate: 10 });
  expect([first.until, first.contacts.length, first.slotsAStep]).toEqual([1, 30, 30 * 10 * 0.5]);
  expect([second.until, second.slotsAStep]).toEqual([51, 30 * 10]);
});
