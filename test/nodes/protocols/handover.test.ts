// Whom a message reaches, and what becomes of Spray and Wait's copies when a transfer fails.
import fc from "fast-check";
import { expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";

const RELAYS = ["r0", "r1", "r2", "r3", "r4", "r5", "r6"];
/** After time 100 the source meets each relay for long enough. */
const SPRAYING = RELAYS.map((id, index) => ["s", id, 100 + 10 * index, 105 + 10 * index]);
const hasAll = ({ packets }, blocks) => new Set(packets.map(({ id }) => id)).size >= blocks;

function spray(links, blocks, set) {
  const files = [{ id: "m", size: 1024 * blocks, source: "s", for: "d" }];
  return scriptLinks("spray-and-wait", links, { nodes: { d: {} }, set: { "content.files": files, ...set } });
}

// Of 6 copies the source gives 3, then 1, then 1, and keeps the last.
it.each([
  ["ideal", 0.5],
  ["shared", 0.3],
  ["802.11p", 0.3],
])("keeps the copies of transfers that lost blocks and were cut short, on %s", async (channel, seconds) => {
  const failing = [0, 1, 2].map((index) => ["s", `x${index}`, 1 + 10 * index, 1 + 10 * index + seconds]);
  const set = { "radio.channel": channel, "radio.bitRate": 3e6, "radio.loss": 0.3 };
  const nodes = await spray([...failing, ...SPRAYING, ["r0", "d", 400, 405]], channel === "ideal" ? 60 : 40, set);
  expect([0, 1, 2].map((index) => nodes[`x${index}`].packets.length > 15)).toEqual([true, true, true]);
  expect(RELAYS.filter((id) => nodes[id].packets.length > 0)).toEqual(["r0", "r1", "r2"]);
  expect(nodes.d.downloads.m.verified).toBe(true);
});

it("keeps the copies of a message that the peer has no room for", async () => {
  const set = { "radio.bitRate": 1e6, "groups.small": { ids: "x", buffer: 3000 } };
  const nodes = await spray([["s", "x", 1, 20], ...SPRAYING], 30, set);
  expect([nodes.x.packets.length, RELAYS.filter((id) => hasAll(nodes[id], 30))]).toEqual([30, ["r0", "r1", "r2"]]);
});

it("neither loses nor gains a copy, wherever a lossy link closes", async () => {
  // Both ends then meet relays, which meet nobody else. With 2 copies, whoever holds both gives one away.
  const later = [
    ["s", "r0", 100, 105],
    ["x", "r1", 110, 115],
    ["x", "d", 120, 125],
  ];
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 0, max: 20 }), fc.nat(), async (steps, seed) => {
      const files = [{ id: "m", size: 3000, source: "s", for: "d" }];
      const nodes = await scriptLinks("spray-and-wait", [["s", "x", 1, 1.15 + 0.05 * steps], ...later], {
        options: { copies: 2 },
        set: { seed, "content.files": files, "radio.bitRate": 1e6, "radio.loss": 0.3 },
      });
      const isHandedOver = nodes.d.packets.length > 0;
      outcomes.add(isHandedOver);
      expect([hasAll(nodes.r0, 3), nodes.r1.packets.length]).toEqual([!isHandedOver, 0]);
    }),
    { numRuns: 60 },
  );
  expect(outcomes.size).toBe(2);
});

it.each(["direct", "epidemic", "spray-and-wait", "prophet"])(
  "brings a message by %s to a member of a group that runs another protocol",
  async (protocol) => {
    const files = [
      { id: "by-id", size: 5000, source: "s", for: "bus1" },
      { id: "by-group", size: 5000, source: "s", for: "bus" },
      { id: "another's", size: 5000, source: "s", for: "tram" },
    ];
    const groups = { bus: { ids: "bus1", protocol: "two-hop" }, tram: { share: 0 } };
    const { bus1 } = await scriptLinks(protocol, [["s", "bus1", 1, 50]], { set: { "content.files": files, groups } });
    const delivered = Object.values(bus1.downloads).filter(({ verified }) => verified);
    expect([delivered.map(({ file }) => file), bus1.packets.length]).toEqual([["by-id", "by-group"], 10]);
  },
);
