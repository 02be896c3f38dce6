import { describe, expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";
import { SMALL } from "../../support/scenarios.js";
import { emulate, resultsOf } from "../../support/twohop.js";

const SECONDS = 20;
const everyPair = (ids) => ids.flatMap((b, index) => ids.slice(0, index).map((a) => [a, b]));

/** Each vehicle sends one packet again and again, as `wants` allows. Returns the packets a second from each. */
async function rates(pairs, { bytes = 1100, broadcast = false, wants = () => true } = {}) {
  const ids = [...new Set(pairs.flat())];
  const protocol = {
    name: "saturate",
    infostation: (node) => ({ next: (link) => (link.sent === 0 ? node.encode() : undefined) }),
    vehicle(node) {
      let packet;
      return {
        onPacket: (received) => (packet ??= received),
        next: (link) => (wants(node, link) ? (broadcast ? { broadcast: packet } : packet) : undefined),
      };
    },
  };
  const links = [...ids.map((id) => ["infostation", id, 0, 1]), ...pairs.map((pair) => [...pair, 2, 2 + SECONDS])];
  // A packet has 12 bytes of header, and one of vector.
  const set = {
    "radio.channel": "shared",
    "radio.bitRate": "6 Mb/s",
    "content.size": 1,
    "content.blockSize": bytes - 13,
  };
  const packets = Object.values(await scriptLinks(protocol, links, { set })).flatMap((node) => node.packets);
  return ids.map((id) => packets.filter(({ from }) => from === id).length / SECONDS);
}

const sum = (values) => values.reduce((total, value) => total + value);
const expectNear = (value, expected, share) => expect(Math.abs(value / expected - 1), `${value}`).toBeLessThan(share);

describe("the shared channel", () => {
  // Measured with ns-3 3.37: bench/peers/ns3-highway.cc --mode=cell.
  it.each([
    [2, 1100, false, 530],
    [5, 1100, false, 492],
    [10, 1100, false, 456],
    [20, 1100, false, 413],
    [2, 300, false, 1334],
    [2, 1500, false, 409],
    [2, 1100, true, 562],
    [5, 1100, true, 466],
    [10, 1100, true, 340],
  ])(
    "gives %d stations with %d bytes (broadcast: %s) ns-3's %d packets a second, fairly",
    async (stations, bytes, broadcast, ns3) => {
      const each = await rates(everyPair(Array.from({ length: stations }, (_, n) => `v${n}`)), { bytes, broadcast });
      expectNear(sum(each) / (broadcast ? stations - 1 : 1), ns3, 0.05);
      expectNear(Math.min(...each), Math.max(...each), broadcast ? 0.2 : 0.01);
    },
  );

  /** DIFS, 7.5 idle slots, a frame of 190 symbols, SIFS and an acknowledgement of 3, in microseconds. */
  const ALONE = 1e6 / (58 + 7.5 * 13 + (40 + 190 * 8) + 32 + (40 + 3 * 8));

  it("gives a lone sender the whole channel, however many listen", async () => {
    const [sender, ...others] = await rates(everyPair([..."abcde"]), { wants: (node) => node.id === "a" });
    expectNear(sender, ALONE, 0.01);
    expect(sum(others)).toBe(0);
  });

  it("gives a light sender what it wants, and the other the rest", async () => {
    const [heavy, light] = await rates([["a", "b"]], {
      wants: (node, link) => node.id === "a" || link.sent < 50 * (node.time - 2),
    });
    expectNear(light, 50, 0.01);
    expectNear(heavy + light, ALONE, 0.05);
  });

  it("lets senders that come and go use no more than there is", async () => {
    const each = await rates(everyPair([..."abcdef"]), { wants: (node) => Math.floor(5 * node.time) % 2 === 0 });
    expect(sum(each)).toBeLessThan(ALONE);
  });

  it("shares a receiver between two senders that do not hear each other, and nothing between far cells", async () => {
    const [a, , c, x] = await rates(
      [
        ["a", "b"],
        ["b", "c"],
        ["x", "y"],
      ],
      { wants: (node) => "acx".includes(node.id) },
    );
    for (const rate of [a, c]) expectNear(rate, 530 / 2, 0.05);
    expectNear(x, ALONE, 0.01);
  });
});

it("loses a seeded share of packets, and counts them", async () => {
  const run = await emulate("three-cars", ["--set", "radio.loss=20%"]);
  const { delivered, lost } = run.summary.packets;
  // The worked example has 9513 slots.
  expect(delivered + lost).toBe(9513);
  expect(Math.abs(lost - 0.2 * 9513)).toBeLessThan(4 * Math.sqrt(9513 * 0.2 * 0.8));
});

it("lets cartorrent finish under heavy loss", async () => {
  const { a } = await scriptLinks("cartorrent", [["infostation", "a", 0, 100]], {
    blocks: 30,
    set: { "radio.loss": 0.6 },
  });
  expect([a.rank, a.packets.length]).toEqual([30, 30]);
});

it("broadcasts one packet to every neighbour in one slot, and keeps the hop rule", async () => {
  const links = [
    ["infostation", "a", 0, 2],
    ["infostation", "b", 0, 2],
    ["a", "c", 10, 20],
    ["a", "d", 11, 20],
    ["c", "e", 30, 40],
  ];
  const { a, b, c, d, e } = await scriptLinks("two-hop", links, { options: { broadcast: true } });
  const ids = (node) => node.packets.map(({ id }) => id);
  const first = [...Array(20).keys()];
  expect([ids(a), ids(b), ids(e)]).toEqual([first, first, []]);
  // d joins after five packets, and c overhears those five again.
  expect([ids(c), ids(d)]).toEqual([
    [...first, ...first.slice(0, 5)],
    [...first.slice(5), ...first.slice(0, 5)],
  ]);
  expect(d.packets.map(({ t }) => t)).toEqual(c.packets.slice(5).map(({ t }) => t));
});

it.each([
  ["shared", { name: "two-hop", options: { broadcast: true } }],
  ["ideal", { name: "two-hop", options: { broadcast: true } }],
  ["shared", "epidemic"],
])("gives the same bytes on any number of processes: %s, %j", async (channel, protocol) => {
  const scenario = {
    ...SMALL,
    radio: { ...SMALL.radio, channel, loss: 0.1 },
    content: { size: 3000, blockSize: 60 },
    protocol,
  };
  const on = (processes) => emulate(scenario, ["--log", "packets", "--processes", processes]);
  const run = await on("1");
  expect([run.summary.vehicles.verified > 0, run.summary.packets.lost > 0, run.summary.prediction]).toEqual([
    true,
    true,
    null,
  ]);
  expect(resultsOf(await on("3"))).toEqual(resultsOf(run));
});
