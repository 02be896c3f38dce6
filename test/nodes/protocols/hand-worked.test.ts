// Cases that tell the built-ins apart. An infostation has 10 slots a second, and a vehicle 5.
import { expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";

const hops = (node) => [...new Set(node.packets.map((packet) => packet.hops))];
const ids = (node) => node.packets.map(({ id }) => id);
const from = (node, peer) => node.packets.filter((packet) => packet.from === peer);
const degree = ({ vector }) => BigInt(`0x${vector}`).toString(2).replaceAll("0", "").length;

/** a gets 20 packets, and each later link has 50 slots. */
const CHAIN = [
  ["infostation", "a", 0, 2],
  ["a", "b", 10, 20],
  ["b", "c", 30, 40],
  ["c", "d", 50, 60],
];

it("direct passes nothing on", async () => {
  const { a, b } = await scriptLinks("direct", CHAIN);
  expect([a.rank, b.packets]).toEqual([20, []]);
});

it("two-hop passes each packet on once, and no further", async () => {
  const { a, b, c } = await scriptLinks("two-hop", CHAIN);
  expect([ids(b), hops(b), c.packets]).toEqual([ids(a), [2], []]);
});

it("epidemic passes the same packets down the chain, as far as its hop limit", async () => {
  const { a, d } = await scriptLinks("epidemic", CHAIN);
  expect([ids(d).sort(), hops(d), a.packets.length]).toEqual([ids(a).sort(), [4], 20]);
  const limited = await scriptLinks("epidemic", CHAIN, { options: { hopLimit: 3 } });
  expect([limited.c.rank, limited.d.rank]).toEqual([20, 0]);
});

it("epidemic sends nothing that a peer has, where two-hop sends it all again", async () => {
  const twice = [
    ["infostation", "a", 0, 2],
    ["a", "b", 10, 20],
    ["a", "b", 30, 40],
  ];
  expect((await scriptLinks("epidemic", twice)).b.packets).toHaveLength(20);
  expect((await scriptLinks("two-hop", twice)).b.packets).toHaveLength(40);
});

it("network-coding fills every slot with a new sum, and adds no rank", async () => {
  const { a, b, d } = await scriptLinks("network-coding", CHAIN);
  expect([from(b, "a").length, b.rank, d.rank]).toEqual([50, 20, 20]);
  expect(ids(b).filter((id) => ids(a).includes(id))).toEqual([]);
});

it("network-coding stops once the peer has decoded", async () => {
  const { a, b } = await scriptLinks(
    "network-coding",
    [
      ["infostation", "a", 0, 10],
      ["a", "b", 20, 60],
    ],
    { blocks: 10 },
  );
  // The word takes two steps to take effect, in which an infostation has two slots and a vehicle one.
  for (const node of [a, b]) expect(node.packets.filter(({ t }) => t > node.decodedAt + 0.2001)).toEqual([]);
  expect(b.rank).toBe(10);
});

it("cartorrent moves uncoded blocks, none twice", async () => {
  const { a, d } = await scriptLinks("cartorrent", CHAIN);
  // The first slot passes before the request has been heard.
  expect(a.rank).toBe(19);
  expect(d.packets.map(degree)).toEqual(Array(19).fill(1));
  expect(d.packets.map(({ vector }) => vector).sort()).toEqual(a.packets.map(({ vector }) => vector).sort());
});

it("cartorrent asks first for the blocks that it has seen least", async () => {
  // c sees b's bitfield on a link too short for a block, and then meets a, which has all 40.
  const links = [
    ["infostation", "a", 0, 10],
    ["infostation", "b", 0, 2],
    ["b", "c", 20, 20.15],
    ["a", "c", 30, 40],
  ];
  const { b, c } = await scriptLinks("cartorrent", links, { blocks: 40 });
  const common = new Set(b.packets.map(({ vector }) => vector));
  expect(c.packets.map(({ vector }) => common.has(vector))).toEqual([
    ...Array(21).fill(false),
    ...Array(19).fill(true),
  ]);
});

it("two-hop can stop at a peer that has decoded", async () => {
  const links = [
    ["infostation", "a", 0, 10],
    ["infostation", "b", 0, 10],
    ["a", "b", 20, 30],
  ];
  expect(from((await scriptLinks("two-hop", links, { blocks: 10 })).b, "a")).toHaveLength(50);
  const { b } = await scriptLinks("two-hop", links, { blocks: 10, options: { stopWhenDecoded: true } });
  expect(from(b, "a")).toEqual([]);
  expect(b.packets.at(-1).t).toBeLessThan(b.decodedAt + 0.2001);
});

it("two-hop can let a vehicle that has decoded serve as an infostation", async () => {
  const links = [
    ["infostation", "a", 0, 3],
    ["a", "b", 10, 20],
    ["b", "c", 30, 40],
  ];
  expect((await scriptLinks("two-hop", links, { blocks: 10 })).c.rank).toBe(0);
  const { b, c } = await scriptLinks("two-hop", links, { blocks: 10, options: { encodeWhenDecoded: true } });
  expect([from(b, "a").map((packet) => packet.hops), c.rank]).toEqual([Array(50).fill(1), 10]);
});
