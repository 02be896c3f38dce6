import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fillRandomly, randomStream } from "../../../src/base/random.js";
import { decoderFor } from "../../../src/coding/decoding/decoder-choice.js";
import { DenseDecoder } from "../../../src/coding/decoding/dense-decoder.js";
import { SparseDecoder } from "../../../src/coding/decoding/sparse-decoder.js";
import { Encoder } from "../../../src/coding/encoding/encoder.js";
import { Recoder } from "../../../src/coding/encoding/recoder.js";
import { SourceBlocks } from "../../../src/coding/encoding/source-blocks.js";
import { payloadOf, vectorOf } from "../../../src/coding/vector.js";
import { blocksIn, PlainRank, xorOf } from "../../support/plain-gf2.js";

const UNIFORM = { name: "uniform" };
const LT = { name: "lt", c: 0.03, delta: 0.05, decoder: "rank" };

function fountain({ size, blockSize, code, seed }) {
  const file = { size, blockSize, blocks: Math.ceil(size / blockSize), code };
  const content = new Uint8Array(size);
  fillRandomly(content, randomStream(seed, "content"));
  return { file, content, encoder: new Encoder(file, new SourceBlocks(file, content), randomStream(seed, "encoding")) };
}

/** Feeds a decoder in batches of the given sizes, and checks each verdict against plain elimination. */
function decodeAndCompare(Decoder, layout, batches) {
  const { file, content, encoder } = fountain(layout);
  const [decoder, plain] = [new Decoder(file), new PlainRank()];
  for (let round = 0; !decoder.complete; round++) {
    const packets = Array.from({ length: batches[round % batches.length] }, () => encoder.next());
    const expected = [];
    for (const packet of packets) if (plain.rank < file.blocks) expected.push(plain.add(vectorOf(packet, file.blocks)));
    expect(decoder.add(packets)).toEqual(expected);
    expect(decoder.rank).toBe(plain.rank);
  }
  expect(Buffer.from(decoder.solve()).equals(content)).toBe(true);
  decoder.release();
}

describe.each([UNIFORM, LT])("the $name code", (code) => {
  const layouts = fc
    .record({
      blocks: fc.integer({ min: 1, max: 300 }),
      blockSize: fc.integer({ min: 1, max: 300 }),
      cut: fc.nat(),
      seed: fc.nat(),
    })
    .map(({ blocks, blockSize, cut, seed }) => ({
      size: blocks * blockSize - (cut % blockSize),
      blockSize,
      code,
      seed,
    }));

  it("makes each payload the XOR of the blocks that its vector names", () => {
    fc.assert(
      fc.property(layouts, (layout) => {
        const { file, content, encoder } = fountain(layout);
        for (let i = 0; i < 210; i++) {
          const packet = encoder.next();
          if (i % 21 > 0) continue;
          const blocks = blocksIn(vectorOf(packet, file.blocks));
          expect(Math.max(-1, ...blocks)).toBeLessThan(file.blocks);
          expect(Buffer.from(payloadOf(packet, file.blocks)).equals(xorOf(blocks, content, file.blockSize))).toBe(true);
        }
      }),
    );
  });

  it.each([DenseDecoder, SparseDecoder])(
    "$name gives plain elimination's verdicts, and solves for the file",
    (Decoder) => {
      const batches = fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1, maxLength: 5 });
      fc.assert(fc.property(layouts, batches, (layout, sizes) => decodeAndCompare(Decoder, layout, sizes)));
    },
  );

  it("gives the same verdicts on a few packets at a time, among repeats, sums and blocks", () => {
    const turns = fc.array(fc.tuple(fc.integer({ min: 1, max: 60 }), fc.constantFrom(0, 0, 0, 0, 1, 2, 3)), {
      minLength: 1,
    });
    fc.assert(
      fc.property(fc.integer({ min: 512, max: 800 }), fc.nat(), turns, (blocks, seed, sizes) => {
        const { file, content, encoder } = fountain({ size: 3 * blocks, blockSize: 3, code, seed });
        const [decoder, plain] = [new DenseDecoder(file), new PlainRank()];
        const recoder = new Recoder(file, randomStream(seed, "recoding"));
        for (let round = 0; !decoder.complete; round++) {
          const [size, extra] = sizes[round % sizes.length];
          const packets = Array.from({ length: size }, () => encoder.next());
          recoder.set(round, packets[0]);
          if (extra > 0) packets.push([packets[0], recoder.sum(round + 1), encoder.uncoded(round % blocks)][extra - 1]);
          const expected = packets.flatMap((one) => (plain.rank < blocks ? plain.add(vectorOf(one, blocks)) : []));
          expect([decoder.add(packets), decoder.rank]).toEqual([expected, plain.rank]);
        }
        expect(Buffer.from(decoder.solve()).equals(content)).toBe(true);
      }),
      { numRuns: 12 },
    );
  });

  it("recodes any mix of coded, uncoded and recoded packets", () => {
    fc.assert(
      fc.property(layouts, (layout) => {
        const { file, content, encoder } = fountain(layout);
        const recoder = new Recoder(file, randomStream(layout.seed, "recoding"));
        const held = [encoder.uncoded(file.blocks - 1), ...Array.from({ length: 40 }, () => encoder.next())];
        for (let round = 0; round < 3; round++) {
          const span = new PlainRank();
          for (const [index, packet] of held.entries()) {
            recoder.set(index, packet);
            span.add(vectorOf(packet, file.blocks));
          }
          const sum = recoder.sum(held.length);
          const bitmap = vectorOf(sum, file.blocks);
          expect(span.add(bitmap)).toBe(false);
          expect(
            Buffer.from(payloadOf(sum, file.blocks)).equals(xorOf(blocksIn(bitmap), content, file.blockSize)),
          ).toBe(true);
          held.push(sum);
        }
        recoder.release();
      }),
    );
  });

  it.each([
    [1, 1024],
    [1, 1],
    [64 * 128, 128],
    [600 * 130 - 1, 130],
    [1100 * 3, 3],
  ])("decodes %i bytes in blocks of %i", (size, blockSize) => {
    for (const Decoder of [DenseDecoder, SparseDecoder])
      decodeAndCompare(Decoder, { size, blockSize, code, seed: 1 }, [1, 5000]);
  });
});

it("spans with K uniform vectors 28.88% of the time, and needs 1.607 more on average", () => {
  const trials = 6000;
  const { file, encoder } = fountain({ size: 50, blockSize: 1, code: UNIFORM, seed: 1 });
  const excess = Array.from({ length: trials }, () => {
    const decoder = new DenseDecoder(file);
    const used = decoder.add(Array.from({ length: 90 }, () => encoder.next())).length;
    decoder.release();
    return used - file.blocks;
  });
  // Four standard errors. The variance of the excess is 2.744.
  const mean = excess.reduce((sum, one) => sum + one) / trials;
  expect(Math.abs(mean - 1.607)).toBeLessThan(4 * Math.sqrt(2.744 / trials));
  const atOnce = excess.filter((one) => one === 0).length / trials;
  expect(Math.abs(atOnce - 0.2888)).toBeLessThan(4 * Math.sqrt((0.2888 * 0.7112) / trials));
});

it("draws an LT packet's blocks evenly", () => {
  const { file, encoder } = fountain({ size: 40, blockSize: 1, code: LT, seed: 1 });
  const counts = Array(file.blocks).fill(0);
  for (let i = 0; i < 20_000; i++) for (const k of blocksIn(vectorOf(encoder.next(), file.blocks))) counts[k]++;
  const mean = counts.reduce((sum, one) => sum + one) / counts.length;
  for (const count of counts) expect(Math.abs(count - mean)).toBeLessThan(4 * Math.sqrt(mean));
});

it("gives the dense decoder's verdicts from the sparse one at K = 9000, with repeated and uncoded packets", () => {
  const { file, content, encoder } = fountain({ size: 9000 * 5, blockSize: 5, code: LT, seed: 1 });
  const packets = [];
  for (let i = 0; i < 12_000; i++) {
    packets.push(i % 97 === 96 ? packets[i >> 1] : i % 89 === 0 ? encoder.uncoded(i % 1000) : encoder.next());
  }
  const [dense, sparse] = [new DenseDecoder(file), new SparseDecoder(file)];
  for (const batch of [packets.slice(0, 4000), packets.slice(4000)])
    expect(sparse.add(batch)).toEqual(dense.add(batch));
  expect(Buffer.from(sparse.solve()).equals(content)).toBe(true);
});

/** Whether peeling finishes, by going over all the rows again and again. */
function peels(rows, blocks) {
  const known = new Set();
  for (let before = -1; before < known.size; ) {
    before = known.size;
    for (const unknown of rows.map((row) => row.filter((k) => !known.has(k))))
      if (unknown.length === 1) known.add(unknown[0]);
  }
  return known.size === blocks;
}

it("decodes by peeling at the first packet with which plain peeling finishes", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 120 }), fc.integer({ min: 1, max: 50 }), fc.nat(), (blocks, batch, seed) => {
      const { file, content, encoder } = fountain({
        size: 3 * blocks,
        blockSize: 3,
        code: { ...LT, decoder: "peeling" },
        seed,
      });
      const [decoder, plain, rows] = [decoderFor(file, "often"), new PlainRank(), []];
      while (!decoder.complete) {
        const packets = Array.from({ length: batch }, () => encoder.next());
        for (const [i, innovative] of decoder.add(packets).entries()) {
          rows.push(blocksIn(vectorOf(packets[i], blocks)));
          expect(innovative).toBe(plain.add(vectorOf(packets[i], blocks)));
        }
      }
      expect([peels(rows.slice(0, -1), blocks), peels(rows, blocks)]).toEqual([false, true]);
      expect(Buffer.from(decoder.solve()).equals(content)).toBe(true);
      decoder.release();
    }),
  );
});

it("recodes to the sum that its coins name, whether the list grows, shrinks or changes", () => {
  const moves = fc.array(fc.tuple(fc.nat(19), fc.nat(1000)), { minLength: 60, maxLength: 60 });
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 240, max: 300 }), moves, (seed, start, changes) => {
      const { file, encoder } = fountain({ size: 40 * 130, blockSize: 130, code: UNIFORM, seed });
      const [recoder, coins] = [
        new Recoder(file, randomStream(seed, "recoding"), true),
        randomStream(seed, "recoding"),
      ];
      const list = [];
      const set = (index) => {
        list[index] = encoder.next();
        recoder.set(index, list[index]);
      };
      while (list.length < start) set(list.length);
      for (const [kind, amount] of changes) {
        if (kind === 0) set(amount % list.length);
        else if (kind === 1) list.pop();
        else if (kind < 10) for (let added = amount % 9; added > 0; added--) set(list.length);
        const words = Array.from({ length: Math.ceil(list.length / 32) }, () => coins.int32());
        const expected = Buffer.alloc(list[0].bytes.length);
        for (const [index, { bytes }] of list.entries())
          if ((words[index >> 5] >> (index & 31)) & 1)
            for (let at = 0; at < bytes.length; at++) expected[at] ^= bytes[at];
        expect(Buffer.compare(recoder.sum(list.length).bytes, expected)).toBe(0);
      }
      recoder.release();
    }),
    { numRuns: 30 },
  );
});

it("recodes to each non-empty subset equally often", () => {
  const { file, encoder } = fountain({ size: 3, blockSize: 1, code: UNIFORM, seed: 1 });
  const recoder = new Recoder(file, randomStream(1, "recoding"));
  for (const k of [0, 1, 2]) recoder.set(k, encoder.uncoded(k));
  const counts = Array(8).fill(0);
  for (let i = 0; i < 7000; i++) counts[recoder.sum(3).bytes[0]]++;
  expect(counts[0]).toBe(0);
  for (const count of counts.slice(1)) expect(Math.abs(count - 1000)).toBeLessThan(4 * Math.sqrt(1000));
});

it.each([40, 3000])("gives each of two files' %i blocks as it is, however often it is asked", (blocks) => {
  const fountains = [1, 2].map((seed) => fountain({ size: 3 * blocks, blockSize: 3, code: UNIFORM, seed }));
  for (const index of [0, 7, blocks - 1, 7, 0]) {
    for (const { content, encoder } of fountains) {
      const packet = encoder.uncoded(index);
      expect(blocksIn(vectorOf(packet, blocks))).toEqual([index]);
      expect([...payloadOf(packet, blocks)]).toEqual([...content.subarray(3 * index, 3 * index + 3)]);
    }
  }
});
