import fc from "fast-check";
import { expect, it } from "vitest";
import { randomStream } from "../../../src/base/random.js";
import { LogBatch } from "../../../src/results/folder/log-batch.js";
import { ContactRows } from "../../../src/results/tally/contact-rows.js";

const rowOf = (link) => ({
  a: `a${link}`,
  b: "b",
  open: link / 3,
  close: link,
  aToB: link % 7,
  bToA: 0,
  ...(link % 2 === 0 && { radio: "far" }),
});

it("passes on contacts in the order of their links, and at the end those behind one that is missing", () => {
  const random = randomStream(1, "order");
  const links = [...Array(5000).keys()].filter((link) => link !== 3071);
  const taken = [];
  const rows = new ContactRows((row) => taken.push(row));
  const lots = links.map(() => random.double());
  for (const place of [...links.keys()].sort((one, other) => lots[one] - lots[other]))
    rows.put(links[place], rowOf(links[place]));
  expect(taken).toStrictEqual(links.slice(0, 3071).map(rowOf));
  rows.drain();
  expect(taken).toStrictEqual(links.map(rowOf));
});

it("gives back each node's log as it was added, also across pages", () => {
  const piece = fc.tuple(fc.constantFrom("a", "b", "c"), fc.string({ unit: "grapheme" }), fc.constantFrom(1, 90_000));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      const batch = new LogBatch();
      const expected = {};
      for (const [id, text, times] of pieces) {
        batch.add(id, text.repeat(times));
        expected[id] = (expected[id] ?? "") + text.repeat(times);
      }
      const logs = [...batch.byNode()];
      expect(logs.map(([id]) => id)).toEqual(Object.keys(expected));
      expect(logs.every(([id, bytes]) => Buffer.from(expected[id]).equals(bytes))).toBe(true);
      expect(batch.size).toBe(Buffer.byteLength(Object.values(expected).join("")));
    }),
    { seed: 1, numRuns: 20 },
  );
});
