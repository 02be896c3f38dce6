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
