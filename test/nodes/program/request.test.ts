import fc from "fast-check";
import { Unpackr } from "msgpackr";
import { expect, it } from "vitest";
import { Packed, PackedList, packRequest } from "../../../nodes/program/request.js";
import { Verbatim } from "../../../nodes/radio/control-message.js";
import { pack } from "../../../src/wire/message-pack.js";

const unpackr = new Unpackr({ useRecords: false, int64AsType: "bigint" });
const edges = fc.constantFrom(127, 128, -1, 2 ** 31, -(2 ** 31), -(2 ** 31) - 1, 2 ** 32 - 1, 2 ** 32, Number.NaN);
const number = fc.oneof(edges, fc.integer(), fc.double()).filter((value) => !Object.is(value, -0));
const text = fc.string({ maxLength: 3000, size: "max" });
/** Pairs of how a value is written, and what must be read. */
const value = fc.oneof(
  number.map((plain) => [(list) => list.number(plain), plain]),
  fc.oneof(fc.nat(), fc.maxSafeNat()).map((id) => [(list) => list.whole(id), id < 2 ** 32 ? id : BigInt(id)]),
  fc.constantFrom(true, false, undefined).map((flag) => [(list) => list.flag(flag), flag ?? null]),
  text.map((plain) => [(list) => list.put(new Packed(plain)), plain]),
  text.map((plain) => [(list) => list.value([plain]), [plain]]),
  text.map((plain) => [(list) => list.value(new Verbatim(Uint8Array.from(pack(plain)))), plain]),
  number.map((x) => [(list) => list.map(1).put(new Packed("x")).number(x), { x }]),
);
const maps = fc.array(fc.dictionary(fc.stringMatching(/^[a-z]{1,40}$/), value, { maxKeys: 15 }));
const readOf = (map) => Object.fromEntries(Object.entries(map).map(([key, [, read]]) => [key, read]));

it("writes what a MessagePack library reads back, request after request", () => {
  const lists = [new PackedList(), new PackedList(), new PackedList()];
  fc.assert(
    fc.property(fc.tuple(maps, maps, maps), (parts) => {
      for (const map of parts[0]) lists[0].add(readOf(map));
      for (const index of [1, 2]) {
        for (const entries of parts[index].map(Object.entries)) {
          lists[index].begin(entries.length);
          for (const [key, [write]] of entries) write(lists[index].put(new Packed(key)));
        }
      }
      const [early, late, slots] = parts.map((part) => part.map(readOf));
      const request = unpackr.unpack(packRequest(1.5, lists.slice(0, 2), lists[2]));
      expect(request).toEqual({ time: 1.5, events: [...early, ...late], slots });
    }),
  );
});
