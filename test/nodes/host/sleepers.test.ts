import fc from "fast-check";
import { expect, it } from "vitest";
import { Sleepers } from "../../../nodes/host/sleepers.js";

it("wakes each sleeper once, in the step that was last set for it", () => {
  const step = fc.oneof(fc.nat(12), fc.constant(Infinity));
  const action = fc.record({ sleeper: fc.option(fc.nat(5)), step });
  fc.assert(
    fc.property(fc.array(action, { maxLength: 60, size: "max" }), (actions) => {
      const sleepers = new Sleepers();
      const plain = new Map();
      for (const { sleeper, step } of actions) {
        if (sleeper === null) {
          const due = [...plain].filter(([, own]) => own <= step && own < Infinity).map(([one]) => one);
          expect(sleepers.takeThrough(step).sort()).toEqual(due.sort());
          for (const one of due) plain.delete(one);
        } else {
          sleepers.set(sleeper, step);
          plain.set(sleeper, step);
        }
        expect(sleepers.nextStep).toBe(Math.min(...plain.values()));
      }
    }),
  );
});
