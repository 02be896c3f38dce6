import fc from "fast-check";
import { expect, it } from "vitest";
import { Events } from "../../../src/radio/dot11p/events.js";

it("runs events in order of time, phase and node", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(40), fc.nat(6), fc.nat(5)), { maxLength: 400, size: "max" }), (list) => {
      const [events, run] = [new Events(), []];
      events.onStep = (phase, node) => run.push([events.now, phase, node]);
      for (const [time, phase, node] of list) {
        if (phase % 2) events.at(time, phase, node, () => events.onStep(phase, node));
        else events.step(time, phase, node);
      }
      for (const time of [17, 40]) events.runUntil(time);
      expect(run).toEqual(list.toSorted((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]));
    }),
  );
});

it("keeps that order for weeks, while steps add further ones", () => {
  const delays = fc.array(fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 2e8 })), { minLength: 1 });
  fc.assert(
    fc.property(fc.array(delays, { minLength: 1, maxLength: 8 }), fc.constantFrom(-5e8, 3e12), (chains, start) => {
      const [events, run, expected] = [new Events(), [], []];
      for (const [node, chain] of chains.entries()) {
        expected.push([start, node]);
        for (const delay of chain) expected.push([expected.at(-1)[0] + delay, node]);
        events.step(start, 6, node);
      }
      const left = structuredClone(chains);
      events.onStep = (phase, node) => {
        run.push([events.now, node]);
        if (left[node].length > 0) events.step(events.now + left[node].shift(), phase, node);
      };
      events.runUntil(Infinity);
      expect(run).toEqual(expected.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]));
    }),
  );
});
