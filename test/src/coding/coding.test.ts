import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Decoder } from "../../../src/coding/decoder.js";
import { Encoder } from "../../../src/coding/encoder.js";
import { SourceBlocks } from "../../../src/coding/source-blocks.js";
import { bitmapOf, payloadOf } from "../../../src/coding/vector.js";
import { fillRandomly, randomStream } from "../../../src/random.js";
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
function decodeAndCompare(layout, batches) {
  const { file, content, encoder } = fountain(layout);
  const [decoder, plain] = [new Decoder(file), new PlainRank()];
  for (let round = 0; !decoder.complete; round++) {
    const packets = Array.from({ length: batches[round % batches.length] }, () => encoder.next());
    const expected = [];
    for (const packet of packets) if (plain.rank < file.blocks) expected.push(plain.add(bitmapOf(packet, file.blocks)));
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
          const blocks = blocksIn(bitmapOf(packet, file.blocks));
          expect(Math.max(-1, ...blocks)).toBeLessThan(file.blocks);
          expect(Buffer.from(payloadOf(packet, file.blocks)).equals(xorOf(blocks, content, file.blockSize))).toBe(true);
        }
      }),
    );
  });

  it("gives plain elimination's verdicts in batches of any size, and solves for the file", () => {
    const batches = fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1, maxLength: 5 });
    fc.assert(fc.property(layouts, batches, decodeAndCompare));
  });

  it.each([
    [1, 1024],
    [1, 1],
    [64 * 128, 128],
    [600 * 130 - 1, 130],
    [1100 * 3, 3],
  ])("decodes %i bytes in blocks of %i", (size, blockSize) => {
    decodeAndCompare({ size, blockSize, code, seed: 1 }, [1, 5000]);
  });
});

it("spans with K uniform vectors 28.88% of the time, and needs 1.607 more on average", () => {
  const trials = 6000;
  const { file, encoder } = fountain({ size: 50, blockSize: 1, code: UNIFORM, seed: 1 });
  const excess = Array.from({ length: trials }, () => {
    const decoder = new Decoder(file);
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
  for (let i = 0; i < 20_000; i++) for (const k of blocksIn(bitmapOf(encoder.next(), file.blocks))) counts[k]++;
  const mean = counts.reduce((sum, one) => sum + one) / counts.length;
  for (const count of counts) expect(Math.abs(count - mean)).toBeLessThan(4 * Math.sqrt(mean));
});
