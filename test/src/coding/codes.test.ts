// GF(256), generations and sums of chosen packets, against the plain implementation and ISA-L.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fillRandomly, randomStream } from "../../../src/base/random.js";
import { decoderFor } from "../../../src/coding/decoding/decoder-choice.js";
import { combine } from "../../../src/coding/encoding/combine.js";
import { Encoder } from "../../../src/coding/encoding/encoder.js";
import { Recoder } from "../../../src/coding/encoding/recoder.js";
import { SourceBlocks } from "../../../src/coding/encoding/source-blocks.js";
import { generationCount, generationOf } from "../../../src/coding/generations.js";
import { blocksOf, fullForm, payloadOf, vectorOf } from "../../../src/coding/vector.js";
import { have } from "../../support/needs.js";
import { factorsOf, PlainRank256, sumOf, times } from "../../support/plain-gf256.js";
import { ROOT, scratch } from "../../support/twohop.js";

const LT = { name: "lt", c: 0.03, delta: 0.05, decoder: "rank" };

function fountains({ blocks, blockSize, cut = 0, code, seed = 1, batches }) {
  const file = { size: blocks * blockSize - (cut % blockSize), blockSize, blocks, code };
  const content = new Uint8Array(file.size);
  fillRandomly(content, randomStream(seed, "content"));
  const { address } = new SourceBlocks(file, content);
  const parts = Array.from({ length: generationCount(file) }, (_, number) => {
    const [layout, first] = [generationOf(file, number), number * (code.generation ?? 0)];
    const encoder = new Encoder(
      layout,
      { address: address + first * blockSize },
      randomStream(seed, `${number}`),
      batches,
    );
    const factors = (packet) => factorsOf(vectorOf(packet, layout.blocks, fullForm(code)), code.field);
    const expectTrue = (packet) =>
      expect([...payloadOf(packet, layout.blocks)]).toEqual([...sumOf(factors(packet), content, blockSize, first)]);
    return { layout, encoder, factors, expectTrue, plain: new PlainRank256() };
  });
  return { file, content, parts };
}

it("multiplies as the polynomial 0x11D says", () => {
  // x^7 x = x^4 + x^3 + x^2 + 1, and (x + 1)(x^2 + x + 1) = x^3 + 1.
  expect([times(0x80, 2), times(3, 7), times(0x8e, 2)]).toEqual([0x1d, 9, 1]);
});

describe.each([{ name: "uniform", field: 256 }, { name: "uniform" }, LT])("the code %j", (code) => {
  const layouts = fc
    .record({
      blocks: fc.integer({ min: 1, max: 70 }),
      blockSize: fc.integer({ min: 1, max: 150 }),
      cut: fc.nat(),
      seed: fc.nat(),
      generation: fc.option(fc.integer({ min: 1, max: 40 }), { nil: undefined }),
      batches: fc.constantFrom([1, 1], [1, 64], [64, 2048]),
    })
    .map(({ generation, ...layout }) => ({ ...layout, code: { ...code, generation } }));

  it("agrees with the plain implementation on every payload and verdict, of fresh, plain and recoded packets", () => {
    fc.assert(
      fc.property(layouts, (layout) => {
        const { file, content, parts } = fountains(layout);
        const [decoder, random] = [decoderFor(file, "often"), randomStream(layout.seed, "choices")];
        const below = (count) => Math.floor(random.double() * count);
        const recoders = parts.map((part) => ({ recoder: new Recoder(part.layout, random), count: 0 }));
        let rank = 0;
        while (!decoder.complete) {
          const expected = [];
          const packets = Array.from({ length: 1 + below(20) }, () => {
            const generation = below(parts.length);
            const [{ layout: part, encoder, factors, expectTrue, plain }, held] = [
              parts[generation],
              recoders[generation],
            ];
            const kind = below(held.count > 0 ? 4 : 3);
            const packet =
              kind === 3
                ? held.recoder.sum(held.count)
                : kind === 2
                  ? encoder.uncoded(below(part.blocks))
                  : encoder.next();
            held.recoder.set(held.count++, kind === 0 ? encoder.next() : packet);
            expectTrue(packet);
            if (rank < file.blocks) rank += Number(expected[expected.push(plain.add(factors(packet))) - 1]);
            return { ...packet, generation };
          });
          expect([decoder.add(packets), decoder.rank]).toEqual([expected, rank]);
        }
        expect(Buffer.from(decoder.solve()).equals(content)).toBe(true);
        decoder.release();
      }),
      { numRuns: 40 },
    );
  });

  it("gives the same packets whatever its batches", () => {
    const [one, other] = [
      [1, 1],
      [4, 64],
    ].map((batches) => fountains({ blocks: 21, blockSize: 33, code, batches }).parts[0]);
    for (let i = 0; i < 200; i++) expect([...one.encoder.next().bytes]).toEqual([...other.encoder.next().bytes]);
  });

  it("combines exactly the packets that it is given, and finds a block that is left over", () => {
    const [{ layout, encoder, expectTrue }] = fountains({ blocks: 40, blockSize: 131, code }).parts;
    const [a, b, c, coded] = [...[3, 17, 39].map((index) => encoder.uncoded(index)), encoder.next()];
    const sum = combine(layout, [a, b, c]);
    const rest = combine(layout, [sum, coded, a, c, coded]);
    for (const packet of [sum, rest]) expectTrue(packet);
    expect([blocksOf(sum, 40), [...rest.bytes]]).toEqual([[3, 17, 39], [...b.bytes]]);
  });
});

it("draws LT degrees by the weights that it is given", () => {
  const [{ encoder }] = fountains({ blocks: 9, blockSize: 1, code: { ...LT, degrees: { 1: 1, 4: 3, 20: 4 } } }).parts;
  const counts = {};
  for (let i = 0; i < 8000; i++) {
    const { length } = blocksOf(encoder.next(), 9);
    counts[length] = (counts[length] ?? 0) + 1;
  }
  expect(Object.keys(counts)).toEqual(["1", "4", "9"]);
  // Four standard deviations.
  for (const [degree, mean] of [
    [1, 1000],
    [4, 3000],
    [9, 4000],
  ])
    expect(Math.abs(counts[degree] - mean)).toBeLessThan(180);
});

const isal = join(scratch(), "isal");
const hasIsal = spawnSync("gcc", ["-O2", join(ROOT, "bench/peers/isal.c"), "-o", isal, "-lisal"]).status === 0;

it.runIf(have("gcc and libisal-dev", hasIsal, "decoding in ISA-L")).each([
  [5, 37],
  [64, 1024],
])("makes packets that ISA-L decodes: %d blocks of %d bytes", (blocks, blockSize) => {
  const { content, parts } = fountains({ blocks, blockSize, code: { name: "uniform", field: 256 } });
  const [{ layout, encoder, factors, plain }] = parts;
  const [recoder, packets] = [new Recoder(layout, randomStream(1, "recoding")), []];
  for (let index = 0; index < blocks; index++) recoder.set(index, encoder.next());
  while (packets.length < blocks) {
    const packet = packets.length % 2 ? encoder.next() : recoder.sum(blocks);
    if (plain.add(factors(packet))) packets.push(packet.bytes);
  }
  const { stdout } = spawnSync(isal, ["solve", blocks, blockSize], { input: Buffer.concat(packets) });
  expect(stdout.equals(content)).toBe(true);
});

it("gives the plain implementation's payloads over GF(256), in batches of any size", () => {
  const shape = fc.record({
    blocks: fc.integer({ min: 1, max: 40 }),
    blockSize: fc.integer({ min: 1, max: 200 }),
    batch: fc.constantFrom(7, 8, 33, 128, 129),
  });
  fc.assert(
    fc.property(shape, ({ batch, ...file }) => {
      const { parts } = fountains({ ...file, code: { name: "uniform", field: 256 }, batches: [batch, batch] });
      for (let made = 0; made <= batch; made++) parts[0].expectTrue(parts[0].encoder.next());
    }),
    { numRuns: 30 },
  );
});
