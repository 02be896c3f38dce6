import fc from "fast-check";
import { expect, it } from "vitest";
import { Spool } from "../../../src/trace/reading/spool.js";

it("gives back its records sorted, as often as asked, however many batches went to disk", () => {
  const records = fc.array(fc.tuple(fc.integer({ min: -5, max: 5 }), fc.integer()), { maxLength: 300, size: "max" });
  fc.assert(
    fc.property(records, fc.integer({ min: 1, max: 40 }), (given, batch) => {
      const spool = new Spool(2, batch);
      for (const record of given) spool.push(record);
      const sorted = given.toSorted((one, other) => one[0] - other[0] || one[1] - other[1]);
      for (let pass = 0; pass < 2; pass++) expect(Array.from(spool, (record) => [...record])).toEqual(sorted);
      spool.release();
    }),
  );
});

it("reads a long batch a piece at a time", () => {
  const spool = new Spool(1, 5000);
  for (let n = 0; n < 12_000; n++) spool.push([(7 * n) % 12_000]);
  expect(Array.from(spool, ([value]) => value)).toEqual([...Array(12_000).keys()]);
  spool.release();
});
