import fc from "fast-check";
import { expect, it } from "vitest";
import { packNumbers, unpackNumbers } from "../../../nodes/radio/number-list.js";
import { pack } from "../../../src/wire/message-pack.js";

const edges = fc.constantFrom(0, 31, 32, 127, 128, 255, 256, 65_535, 65_536, 2 ** 31, 2 ** 32 - 1, 2 ** 32, Infinity);
const numbers = fc.oneof(edges, fc.nat(), fc.maxSafeNat(), fc.double({ min: 0, noNaN: true }));
const read = (bytes) => unpackNumbers(new DataView(Uint8Array.from([7, ...bytes]).buffer), 1);

it("writes msgpackr's bytes, which stay as they are, and reads them back", () => {
  const lists = [
    ...fc.sample(fc.array(numbers, { minLength: 1, maxLength: 40, size: "max" }), { numRuns: 1500, seed: 1 }),
    Array(65_535).fill(0.5),
  ];
  const written = lists.map(packNumbers);
  for (const [index, list] of lists.entries()) {
    expect(Buffer.compare(written[index], pack(list))).toBe(0);
    expect(read(written[index])).toEqual(list);
  }
});

// biome-ignore lint/suspicious/noSparseArray: a hole is one of the things that it must leave alone
const holed = [1, , 2];

it.each([
  [[1, -1]],
  [[1, -0]],
  [[1, Number.NaN]],
  [[1, "2"]],
  [[1, [2]]],
  [holed],
  [{ 0: 1 }],
  [Array(65_536).fill(1)],
])("leaves other value %# to the library", (value) => expect(packNumbers(value)).toBeUndefined());

it.each([[[1, -1]], [[1, "2"]], [[1, null]], [{ a: 1 }], ["text"], [5]])("does not read %j", (value) =>
  expect(read(pack(value))).toBeUndefined(),
);
