// The scenario's code, as protocols, logs and predictions meet it.
import { expect, it } from "vitest";
import { predict, scriptLinks } from "../../../index.js";
import { randomStream } from "../../../src/base/random.js";
import { PlainRank256 } from "../../support/plain-gf256.js";

const coded = (code, more = {}) => ({ blocks: 10, ...more, set: { "content.code": code, ...more.set } });
const RAMP = [["infostation", "a", 0, 30]];

it.each([
  // 12 of header, 2 for a generation, the vector, and 1,024 of payload.
  [{ field: 256 }, 12 + 10 + 1024],
  [{ field: 256, generation: 5 }, 14 + 5 + 1024],
  [{ generation: 5 }, 14 + 1 + 1024],
])("gives a packet of %j its true size on the air", async (code, bytes) => {
  const { a } = await scriptLinks("direct", RAMP, coded(code, { set: { "radio.bitRate": 8 * bytes } }));
  expect(a.packets.map(({ t }) => t)).toEqual(Array.from({ length: 30 }, (_, index) => index + 1));
});

it("logs a byte for each block of the generation", async () => {
  const { a } = await scriptLinks("direct", RAMP, coded({ field: 256, generation: 4 }));
  const shapes = new Set(a.packets.map(({ generation, vector }) => `${generation}: ${vector.length / 2}`));
  expect([[...shapes].sort(), a.rank]).toEqual([["0: 4", "1: 4", "2: 2"], 10]);
});

it("sends each link the plain blocks first, if the code is systematic", async () => {
  const seen = { a: [], b: [] };
  const protocol = { name: "p", vehicle: (node) => ({ onPacket: ({ block }) => seen[node.id].push(block) }) };
  const links = [...RAMP, ["infostation", "b", 0.55, 30]];
  const { a } = await scriptLinks(protocol, links, coded({ systematic: true, generation: 4 }));
  for (const blocks of Object.values(seen))
    expect(blocks.slice(0, 12)).toEqual([...Array(10).keys(), undefined, undefined]);
  expect(a.decodedAt).toBe(1);
});

it("lets a protocol choose generations, read its rank in each, and encode from one that is complete", async () => {
  const ranks = [];
  const protocol = {
    name: "p",
    infostation: (node) => ({ next: (link) => node.files[0].generations[link.sent < 2 ? 0 : 2].encode() }),
    vehicle: (node) => ({
      next: () => (node.id === "a" && node.files[0].generations[2].encode()) || undefined,
      onLeave: () => ranks.push(node.files[0].generations.map(({ first, rank, decoded }) => [first, rank, decoded])),
    }),
  };
  await scriptLinks(protocol, [...RAMP, ["a", "b", 31, 35]], coded({ field: 256, generation: 4 }));
  expect(ranks).toEqual([
    [
      [0, 2, false],
      [4, 0, false],
      [8, 2, true],
    ],
    [
      [0, 0, false],
      [4, 0, false],
      [8, 2, true],
    ],
  ]);
});

it.each([{}, { field: 256, generation: 6 }])("builds an instantly decodable sum under %j", async (code) => {
  const got = [];
  const protocol = {
    name: "p",
    infostation: (node) => ({
      next: (link) => [node.block(7), node.combine([node.block(7), node.block(9)])][link.sent],
    }),
    vehicle: (node) => ({
      onPacket(packet) {
        got.push(packet);
        if (got.length === 2) node.log("found", [got.map(({ blocks }) => blocks), node.combine(got).block]);
      },
    }),
  };
  const { a } = await scriptLinks(protocol, RAMP, coded(code));
  expect(a.log.find(({ name }) => name === "found").details).toEqual([[[7], [7, 9]], 9]);
});

it("refuses to combine two generations", async () => {
  const protocol = {
    name: "p",
    vehicle: () => ({}),
    infostation: (node) => ({ next: () => node.combine([node.block(0), node.block(9)]) }),
  };
  await expect(scriptLinks(protocol, RAMP, coded({ generation: 5 }))).rejects.toThrow("one file and one generation");
});

it("has network-coding ask only for the generations that it lacks", async () => {
  const links = [
    ["infostation", "a", 0, 60],
    ["infostation", "b", 0, 5],
    ["a", "b", 61, 120],
  ];
  const { a, b } = await scriptLinks("network-coding", links, coded({ field: 256, generation: 10 }, { blocks: 100 }));
  // Random generations would take about 160.
  for (const { rank, packets } of [a, b]) expect([rank, packets.length < 108]).toEqual([100, true]);
});

it.each([
  [{ name: "lt", field: 256 }, "content.code.field: the LT code sums blocks as they are"],
  [{ field: 16 }, "must be 2 or 256"],
  [{ degrees: [1] }, "content.code.degrees: belongs to the LT code"],
  [{ name: "lt", degrees: { 0: 1 } }, "a degree must be a whole number from 1"],
  [{ name: "lt", degrees: [0, 0] }, "needs a weight above 0"],
  [{ name: "lt", generation: 8, degrees: { 9: 1 } }, "has the degree 9, and only 8 blocks"],
  [{ field: 256 }, "codes 8192 blocks together over GF(256)"],
])("refuses the code %j", (code, message) => {
  expect(() => predict({ content: { size: "8 MiB", code } })).toThrow(message);
});

const needs = (blocks, code) => predict({ content: { size: blocks, blockSize: 1, code } }).packetsNeeded.own;

it("predicts what each code needs, or that it has no formula", () => {
  expect(needs(100, { field: 256 })).toEqual({ mean: expect.closeTo(100.003937, 6), packets: 100 });
  // With generations of one block it is the coupon collector's n H(n), where one packet in 256 is zero.
  const harmonic = Array.from({ length: 50 }, (_, index) => 1 / (index + 1)).reduce((sum, one) => sum + one);
  expect(needs(50, { field: 256, generation: 1 }).mean).toBeCloseTo((50 * harmonic * 256) / 255, 2);
  for (const code of [{ systematic: true }, { name: "lt", degrees: [1, 1] }, { name: "lt", generation: 5 }])
    expect(predict({ content: { code } })).toMatchObject({
      packetsNeeded: { own: null },
      downloadTime: { mean: null, paper: null },
    });
});

it("predicts random generations as plain trials find them", () => {
  const random = randomStream(1, "trials");
  const taken = Array.from({ length: 3000 }, () => {
    const ranks = [4, 4, 2].map((blocks) => ({ blocks, plain: new PlainRank256() }));
    let count = 0;
    for (; ranks.some(({ blocks, plain }) => plain.rank < blocks); count++) {
      const { blocks, plain } = ranks[Math.floor(3 * random.double())];
      plain.add(Array.from({ length: blocks }, () => random.int32() & 1));
    }
    return count;
  });
  const { mean, packets } = needs(10, { generation: 4 });
  // The standard error is 0.13.
  expect(Math.abs(taken.reduce((sum, one) => sum + one) / 3000 - mean)).toBeLessThan(0.45);
  expect(taken.filter((count) => count > packets).length).toBeLessThanOrEqual(30);
});
