import fc from "fast-check";
import { expect, it } from "vitest";
import { IdSet } from "../../../nodes/api/protocol.js";

const starts = fc.tuple(fc.constantFrom(0, 2 ** 31 - 300, 2 ** 32 - 300, 7e9, 1e15), fc.nat(1100));
const stretches = fc.array(fc.tuple(starts, fc.constantFrom(1, 1, 2, 31, 32, 33, 600)));
const idsOf = (list) => list.flatMap(([[base, at], length]) => Array.from({ length }, (_, n) => base + at + n));

function setOf(ids) {
  const set = new IdSet();
  for (const id of ids) set.add(id);
  return set;
}

function plainRuns(ids) {
  const runs = [];
  let end = 0;
  for (const id of [...new Set(ids)].sort((a, b) => a - b)) {
    if (id === end && runs.length > 0) runs[runs.length - 1]++;
    else runs.push(id - end, 1);
    end = id + 1;
  }
  return runs;
}

it("holds what a Set would, and sends it as the shortest runs", () => {
  fc.assert(
    fc.property(stretches.map(idsOf), stretches.map(idsOf), (own, told) => {
      const set = setOf(own);
      set.addRuns(setOf(told).toRuns());
      const plain = new Set([...own, ...told]);
      expect([set.size, set.toRuns()]).toEqual([plain.size, plainRuns(plain)]);
      const near = [...plain].flatMap((id) => [id - 1, id, id + 0.5, id + 1, id + 512]);
      expect(near.filter((id) => set.has(id) !== plain.has(id))).toEqual([]);
      set.clear();
      expect([set.size, set.toRuns()]).toEqual([0, []]);
    }),
  );
});

it("does so at every size, as ids come in any order and it is cleared", () => {
  const id = fc.tuple(fc.constantFrom(0, 500, 7e9), fc.nat(20)).map(([base, at]) => base + at);
  const step = fc.oneof({ arbitrary: id, weight: 30 }, fc.constant("clear"), fc.tuple(id, fc.constantFrom(1, 3)));
  fc.assert(
    fc.property(fc.array(step, { maxLength: 80, size: "max" }), (steps) => {
      const [set, plain] = [new IdSet(), new Set()];
      for (const one of steps) {
        if (Array.isArray(one)) {
          set.addRuns(one);
          for (let n = 0; n < one[1]; n++) plain.add(one[0] + n);
        } else for (const both of [set, plain]) one === "clear" ? both.clear() : both.add(one);
        const asked = steps.filter(Number.isInteger);
        expect([set.size, set.toRuns(), asked.filter((id) => set.has(id))]).toEqual([
          plain.size,
          plainRuns(plain),
          asked.filter((id) => plain.has(id)),
        ]);
      }
    }),
  );
});

it("takes minus zero for zero", () => expect(setOf([-0]).toRuns()).toEqual([0, 1]));

it.each([-1, 0.5, Number.NaN, 2 ** 53])("refuses %d", (id) => {
  expect(() => new IdSet().add(id)).toThrow("holds whole numbers from 0");
});
