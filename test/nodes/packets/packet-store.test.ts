import fc from "fast-check";
import { expect, it } from "vitest";
import { PacketStore } from "../../../nodes/packets/packet-store.js";
import { FrameReader, FrameWriter } from "../../../src/wire/frame.js";
import { SlabPool } from "../../../src/wire/slab-pool.js";

let made = 0;

/** Sends a packet unlike any other into `store`, and wipes its frame. Returns what is kept, and what should be. */
function keepOne(store, length) {
  const id = ++made;
  const bytes = new Uint8Array(length).fill(id);
  const plain = { id, hops: 1 + (id % 5), time: id / 8, form: id % 3, bytes, link: { id }, innovative: false };
  const writer = new FrameWriter(new SlabPool());
  writer.write(0, plain.time, { ...plain, hops: plain.hops - 1 });
  const [frame] = writer.take();
  const record = new FrameReader(frame);
  record.next();
  const kept = store.keep(plain.link, record);
  frame.fill(0);
  return { kept, plain };
}

function expectIntact(held) {
  for (const { kept, plain } of held) {
    const { id, hops, time, form, link, innovative } = kept;
    const bytes = Buffer.compare(kept.bytes, plain.bytes);
    expect({ id, hops, time, form, link, innovative, bytes }).toEqual({ ...plain, bytes: 0 });
  }
}

it("holds what plain copies would, while other stores fill and are released", () => {
  const lengths = fc.array(fc.constantFrom(9000, 9000, 9000, 20_000, 1, 0, 100_000), { maxLength: 30, size: "max" });
  const turn = fc.record({ which: fc.nat(2), lengths, release: fc.boolean() });
  fc.assert(
    fc.property(fc.array(turn, { maxLength: 12, size: "max" }), (turns) => {
      const stores = [true, true, false].map((recycles) => ({
        store: new PacketStore(recycles ? "recycles" : "small chunks"),
        recycles,
        held: [],
      }));
      for (const { which, lengths, release } of turns) {
        const { store, recycles, held } = stores[which];
        for (const length of lengths) held.push(keepOne(store, length));
        if (!release) continue;
        store.release();
        if (!recycles) continue;
        expectIntact(held);
        for (const { kept } of held.splice(0)) kept.innovative = true;
      }
      for (const { store, held } of stores) {
        expectIntact(held);
        store.release();
      }
    }),
  );
});

it("makes no new objects for packets like those of a store that was released", () => {
  const fill = (store) => Array.from({ length: 15 }, () => keepOne(store, 24 * 1024).kept);
  const first = new PacketStore("recycles");
  const earlier = new Set(fill(first));
  first.release();
  expect(fill(new PacketStore("recycles")).filter((packet) => !earlier.has(packet))).toEqual([]);
});
