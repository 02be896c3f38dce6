import fc from "fast-check";
import { Unpackr } from "msgpackr";
import { expect, it } from "vitest";
import { PackedList, Point, packed, packRequest } from "../../../nodes/program/request.js";

const unpackr = new Unpackr({ useRecords: false, int64AsType: "bigint" });
const edges = fc.constantFrom(127, 128, -1, 2 ** 31, -(2 ** 31), -(2 ** 31) - 1, 2 ** 32 - 1, 2 ** 32, Number.NaN);
const number = fc.oneof(edges, fc.integer(), fc.double()).filter((value) => !Object.is(value, -0));
const text = fc.string({ maxLength: 3000, size: "max" });
/** Pairs of what is written and what must be read. */
const value = fc.oneof(
  fc.oneof(number, text, fc.boolean(), fc.bigInt(0n, 2n ** 62n)).map((plain) => [plain, plain]),
  fc.constant([undefined, null]),
  fc.tuple(number, number).map(([x, y]) => [new Point({ x, y }), { x, y }]),
  text.map((plain) => [packed([plain]), [plain]]),
);
const maps = fc.array(fc.dictionary(fc.stringMatching(/^[a-z]{1,40}$/), value, { maxKeys: 15 }));
const sideOf = (map, side) => Object.fromEntries(Object.entries(map).map(([key, pair]) => [key, pair[side]]));

it("writes what a MessagePack library reads back, request after request", () => {
  const lists = [new PackedList(), new PackedList(), new PackedList()];
  fc.assert(
    fc.property(fc.tuple(maps, maps, maps), (parts) => {
      for (const [index, part] of parts.entries()) for (const map of part) lists[index].add(sideOf(map, 0));
      const [early, late, slots] = parts.map((part) => part.map((map) => sideOf(map, 1)));
      const request = unpackr.unpack(packRequest(1.5, lists.slice(0, 2), lists[2]));
      expect(request).toEqual({ time: 1.5, events: [...early, ...late], slots });
    }),
  );
});
