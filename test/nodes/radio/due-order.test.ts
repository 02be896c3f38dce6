import fc from "fast-check";
import { expect, it } from "vitest";
import { DueOrder } from "../../../nodes/radio/due-order.js";

const isAfter = (one, other) => one.due > other.due || (one.due === other.due && one.number > other.number);

it("gives its items as a sorted list would, however long it is used", () => {
  const steps = fc.array(fc.option(fc.integer({ min: 0, max: 9 }), { freq: 2 }), { minLength: 200, maxLength: 600 });
  fc.assert(
    fc.property(steps, (dues) => {
      const [order, plain] = [new DueOrder(), []];
      for (const [number, due] of dues.entries()) {
        if (due === null) {
          expect(order.due).toBe(plain[0]?.due ?? Infinity);
          expect(order.take()).toBe(plain.shift());
          continue;
        }
        const item = { due, number, isAfter: (other) => isAfter(item, other) };
        order.add(item);
        plain.push(item);
        plain.sort((one, other) => (isAfter(one, other) ? 1 : -1));
      }
    }),
    { numRuns: 30 },
  );
});

it("lets one go ahead only of those that are due together with it", () => {
  const order = new DueOrder();
  for (const [number, due] of [0, 1, 1, 1, 2].entries()) order.add({ due, number, isAfter: () => false });
  order.take();
  expect([4, 3].map((wanted) => order.promote(({ number }) => number === wanted))).toEqual([false, true]);
  expect([1, 2, 3, 4].map(() => order.take().number)).toEqual([3, 1, 2, 4]);
});
