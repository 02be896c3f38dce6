// What links carry, and what is counted of it, where a link's time runs out.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";
import { tableOf } from "../../support/traces.js";
import { emulate, logOf } from "../../support/twohop.js";

const BROADCAST = { options: { broadcast: true } };
const onContacts = (rows, keys, files = {}, flags = []) =>
  emulate({ traffic: { trace: "c.csv" }, ...keys }, flags, { "c.csv": tableOf(rows, "a,b,start,end"), ...files });

describe("broadcasts on the ideal channel", () => {
  it("give a link no more than its slots, while others come and go", async () => {
    const passing = Array.from({ length: 180 }, (_, n) => ["infostation", `p${n}`, 0.01 + 0.53 * n, 3.01 + 0.53 * n]);
    const { a } = await scriptLinks("two-hop", [["infostation", "a", 0, 100], ...passing], { ...BROADCAST, blocks: 8 });
    // 10 slots a second for 100 s.
    expect(a.packets).toHaveLength(1000);
  });

  it("fill each link's slots but for its first and last, and never more", async () => {
    const link = fc.tuple(fc.integer({ min: 0, max: 300 }), fc.integer({ min: 5, max: 300 }));
    await fc.assert(
      fc.asyncProperty(fc.array(link, { minLength: 2, maxLength: 7 }), async (times) => {
        const links = times.map(([open, length], n) => ["infostation", `v${n}`, open / 97, (open + length) / 97]);
        const nodes = await scriptLinks("two-hop", links, { ...BROADCAST, blocks: 8 });
        for (const [, id, open, close] of links) {
          const slots = Math.floor(10 * (close - open) + 1e-6);
          expect(nodes[id].packets.length).toBeLessThanOrEqual(slots);
          // A link also waits a part of a slot each time that another, which was setting the pace, closes.
          expect(nodes[id].packets.length).toBeGreaterThanOrEqual(slots - links.length);
        }
      }),
      { numRuns: 60 },
    );
  });
});

it("loses a packet that is longer than a slot, if the link closes before it is over", async () => {
  // A slot of LT is 12 + 12 + 16 bytes. The sum has a vector of 8,000 bits, and so takes 1,028 bytes, or 1.028 s.
  const infostation = (node) => ({ next: () => node.recode([node.encode(), node.encode(), node.encode()]) });
  const set = { "content.code": "lt", "content.blockSize": 16, "content.size": 128_000, "radio.bitRate": 8000 };
  const { a } = await scriptLinks({ name: "sums", infostation, vehicle: () => ({}) }, [["infostation", "a", 0, 3.5]], {
    set,
  });
  expect(a.packets).toHaveLength(3);
});

describe.each(["ideal", "shared", "802.11p"])("on %s", (channel) => {
  const radio = { channel, bitRate: 3e6 };

  it("a systematic source broadcasts each plain block once, however many listen", async () => {
    const links = Array.from({ length: 10 }, (_, n) => ["infostation", `v${n}`, 0, n === 0 ? 0.1 : 1]);
    const set = { "radio.channel": channel, "radio.bitRate": 3e6, "content.code": { systematic: true } };
    const later = ["infostation", "late", 2, 3];
    const nodes = await scriptLinks("two-hop", [...links, later], { ...BROADCAST, set });
    for (const id of ["v1", "v9", "late"])
      expect(nodes[id].log.find(({ event }) => event === "decoded")).toMatchObject({ packets: 100 });
  });

  it("the fragments of a message that never completes count as control bytes", async () => {
    const protocol =
      "export default { name: 'x', vehicle: (node) => ({ onLinkUp: (link) => node.id === 'a' && link.send(new Uint8Array(2e6)) }) };";
    const { summary } = await onContacts([["a", "b", 1, 3]], { radio, protocol: "x.ts" }, { "x.ts": protocol });
    const seconds = {
      // Each direction has half the rate.
      ideal: (2296 * 8) / 1.5e6,
      // A long message has one frame's overhead, but the silent peer's share is kept for it for the first step.
      shared: ((2296 * 8) / 3e6) * (2 / 1.95),
      // DIFS, 7.5 slots, a frame of 779 symbols, SIFS and an acknowledgement of 6.
      "802.11p": (58 + 97.5 + 40 + 779 * 8 + 32 + 40 + 6 * 8) / 1e6,
    }[channel];
    expect([summary.control.messages, summary.control.bytes % 2296]).toEqual([0, 0]);
    expect(Math.abs(summary.control.bytes / 2296 - 2 / seconds)).toBeLessThan(2);
  });
});

describe("packets that are still queued as an 802.11p link closes", () => {
  const keys = { road: { infostations: ["S"] }, radio: { channel: "802.11p" }, content: { size: "8 KiB" } };
  const rows = [0, 1, 2, 3].map((n) => ["S", `v${n}`, 0, 0.3 + 0.4 * n]);

  it.each([
    [0.1, false],
    [1, false],
    [1, true],
  ])("are not lost, with a step of %d s (broadcast: %s)", async (step, broadcast) => {
    const counting = `export default { name: "c", vehicle: () => ({}), infostation: (node) => ({
      next: () => (${broadcast} ? { broadcast: node.encode(), header: 1 } : { packet: node.encode(), header: 1 }),
      onLinkDown: (link) => node.count("chosen", link.sent) }) };`;
    const run = await onContacts(rows, { ...keys, step, protocol: "c.ts" }, { "c.ts": counting });
    const { packets, metrics, channel, control } = run.summary;
    // One sender on a disc: whatever goes on the air arrives. Each frame has a header of one byte.
    expect([packets.lost, packets.delivered, control.bytes]).toEqual([0, channel.attempts, channel.frames]);
    expect([packets.unsent > 0, packets.delivered + packets.unsent]).toEqual([true, metrics.chosen.infostations.total]);
    const closings = (await logOf(run, "S")).filter(({ event }) => event === "link-down");
    expect(closings.map(({ sent }) => sent)).toEqual(run.contacts().map(({ aToB }) => aToB));
  });
});
