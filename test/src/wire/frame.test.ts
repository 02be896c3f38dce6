import fc from "fast-check";
import { expect, it } from "vitest";
import { FrameReader, FrameWriter } from "../../../src/wire/frame.js";
import { SlabPool } from "../../../src/wire/slab-pool.js";

const records = fc.array(
  fc.record({
    link: fc.nat(),
    time: fc.double({ noNaN: true }),
    id: fc.maxSafeNat(),
    hops: fc.nat(100),
    form: fc.constantFrom(0, 1, 255),
    bytes: fc.nat(30_000).map((length) => Uint8Array.from({ length }, (_, i) => i + length)),
  }),
);

it("carries records unchanged, but for one more hop", () => {
  const shown = ({ bytes, ...rest }) => ({ ...rest, bytes: Buffer.from(bytes).toString("base64") });
  fc.assert(
    fc.property(records, (sent) => {
      const writer = new FrameWriter(new SlabPool());
      for (const record of sent) writer.write(record.link, record.time, record);
      const read = [];
      for (const frame of writer.take()) {
        for (const reader = new FrameReader(frame); reader.next(); ) {
          const { address: link, time, id, hops, form } = reader;
          read.push({ link, time, id, hops: hops - 1, form, bytes: reader.bytes });
        }
      }
      expect(read.map(shown)).toEqual(sent.map(shown));
    }),
  );
});

it("passes a record on as it would a plain copy of it, but for its header and its being a broadcast", () => {
  const cargo = fc.record({
    id: fc.maxSafeNat(),
    hops: fc.constantFrom(0, 7, 0xfffe, 0xffff),
    form: fc.nat(2),
    createdAt: fc.double({ noNaN: true }),
    file: fc.nat(0xffff),
    generation: fc.nat(0xffff),
    bytes: fc.uint8Array({ maxLength: 40, size: "max" }),
  });
  const written = (...given) => {
    const writer = new FrameWriter(new SlabPool());
    writer.write(...given);
    return writer.take()[0];
  };
  const header = fc.option(cargo, { nil: undefined, freq: 2 });
  fc.assert(
    fc.property(cargo, header, header, fc.boolean(), (packet, first, second, isBroadcast) => {
      const record = new FrameReader(written(3, 1.5, packet, first, !isBroadcast));
      record.next();
      const copy = { ...packet, hops: packet.hops + 1 };
      expect(written(8, 2.5, record, second, isBroadcast)).toEqual(written(8, 2.5, copy, second, isBroadcast));
    }),
  );
});

it("reads any bytes to their end, or says where they are cut short", () => {
  const bytes = fc.array(fc.oneof(fc.constant(0), fc.constant(0), fc.nat(255)), { maxLength: 200, size: "max" });
  fc.assert(
    fc.property(bytes, (frame) => {
      let read = 0;
      try {
        for (const reader = new FrameReader(Uint8Array.from(frame)); reader.next(); )
          read +=
            read > 0 && frame[read + 3] > 127 ? 4 : 44 + reader.length + Buffer.from(frame).readUInt32LE(read + 36);
      } catch (error) {
        return error.message.endsWith(`cut short in the record at byte ${read}`);
      }
      return read === frame.length;
    }),
  );
});
