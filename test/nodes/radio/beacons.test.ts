// Broadcast messages and headers. By default a packet has 1049 bytes, and between vehicles a slot takes 0.2 s.
import { describe, expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";

const logged = ({ log }) => log.filter(({ event }) => event === "log").map(({ t, details }) => [t, details]);
const times = ({ packets }) => packets.map(({ t }) => t);
const linkTo = ({ log }, id) => log.find(({ event, peer }) => event === "link-down" && peer === id);
/** MessagePack takes 3 bytes more. */
const packedAs = (bytes) => new Uint8Array(bytes - 3);

function relay(extra) {
  const vehicle = (node) => {
    const held = [];
    return {
      onPacket: (packet) => packet.hops === 1 && held.push(packet),
      next: (link) => held[link.sent],
      onMessage: (message, link) => node.log("heard", [link.peer.id, message.length]),
      ...extra(node, held),
    };
  };
  return { name: "test", vehicle };
}

describe("on the ideal channel", () => {
  const LINKS = [
    ["infostation", "a", 0, 2],
    ["a", "b", 10, 12],
  ];
  const set = { step: 0.01 };

  it("a broadcast reaches all that are linked throughout, after its airtime, and costs each link its bytes", async () => {
    const beacon = (node) => {
      if (node.id === "a") node.after(10.25, () => [1, 2].map(() => node.broadcast(packedAs(1049 - 12))));
    };
    const links = [...LINKS, ["a", "c", 10.3, 12], ["a", "d", 10, 10.4]];
    const { b, c, d } = await scriptLinks(relay(beacon), links, { set });
    const [first, second] = [10.35, 10.45].map((time) => [time, ["a", 1034]]);
    expect([logged(b), logged(c), logged(d)]).toEqual([[first, second], [second], [first]]);
    expect(times(b)).toEqual([10.2, 10.4, 11, 11.2, 11.4, 11.6, 11.8, 12]);
  });

  it("a header delays its packet by its bytes, and is cut off with the link", async () => {
    const next = (_, held) => ({
      next: (link) => held[link.sent] && { packet: held[link.sent], header: packedAs(1049) },
    });
    const { a, b } = await scriptLinks(relay(next), [LINKS[0], ["a", "b", 10, 11.9]], { set });
    expect(times(b)).toEqual([10.4, 10.8, 11.2, 11.6]);
    expect(linkTo(a, "b")).toMatchObject({ sent: 5, lost: 1 });
  });

  it("a broadcast packet's header reaches everyone at once, and takes every link's time", async () => {
    const next = (_, held) => ({
      next: (link) => held[link.sent] && { broadcast: held[link.sent], header: packedAs(1049) },
    });
    const { b, c } = await scriptLinks(relay(next), [...LINKS, ["a", "c", 10, 12]], { set });
    expect([times(b), times(c)]).toEqual(Array(2).fill([10.4, 10.8, 11.2, 11.6, 12]));
  });

  it("a broadcast is lost like a packet, at each hearer by itself", async () => {
    const beacons = (node) => {
      if (node.id === "a") node.every(0.1, () => node.broadcast(1));
      return { onMessage: () => node.count("heard") };
    };
    const links = ["b", "c"].map((id) => ["a", id, 0, 200.05]);
    const { b, c } = await scriptLinks(relay(beacons), links, { set: { "radio.loss": 0.3 } });
    for (const { metrics } of [b, c]) expect(Math.abs(metrics.heard - 1400)).toBeLessThan(4 * Math.sqrt(2000 * 0.21));
    expect(b.metrics.heard).not.toBe(c.metrics.heard);
  });
});

describe("on the shared channel", () => {
  const set = { step: 1e-5, "radio.channel": "shared", "radio.bitRate": "6 Mb/s" };

  it("a broadcast takes DIFS, 7.5 idle slots and its frame", async () => {
    const beacon = (node) => void (node.id === "a" && node.after(0.02, () => node.broadcast(packedAs(300 - 12))));
    const links = ["b", "c"].map((id) => ["a", id, 0, 0.03]);
    const { b, c } = await scriptLinks(relay(beacon), links, { set });
    // 58 + 97.5 + 40 + 57 symbols of 8 make 651.5 microseconds, and the step ends at 660.
    expect([logged(b), logged(c)]).toEqual(Array(2).fill([[0.02066, ["a", 285]]]));
  });

  it("a header lengthens its frame by whole symbols", async () => {
    const infostation = (node) => ({ next: () => ({ packet: node.encode(), header: packedAs(600) }) });
    const { a } = await scriptLinks({ ...relay(() => {}), infostation }, [["infostation", "a", 0, 0.008]], {
      set: { ...set, step: 0.1 },
    });
    // 58 + 97.5, a frame of 40 + 282 symbols, 32, and an acknowledgement of 64.
    expect(times(a)).toEqual([0.0025475, 0.005095, 0.0076425]);
  });

  it("broadcasts collide among busy senders", async () => {
    const busy = (node) => {
      node.every(0.0005, () => node.broadcast(packedAs(288)));
      return { onMessage: () => node.count("heard") };
    };
    const { a } = await scriptLinks(relay(busy), [["a", "b", 0, 4]], { set: { ...set, step: 0.01 } });
    // Each sends in a slot with probability 2/17, so a frame of one's own gets through 15 times in 17.
    const [tau, idle] = [2 / 17, (15 / 17) ** 2];
    const expected = (4e6 * tau * (1 - tau)) / (13 * idle + (1 - idle) * (496 + 58));
    expect(Math.abs(a.metrics.heard / expected - 1)).toBeLessThan(0.03);
  });
});

it("gives each copy its own header, and every copy its origin and age", async () => {
  const spray = (node, held) => ({
    onPacket(packet) {
      node.log("got", [packet.origin, packet.createdAt, packet.header ?? "none"]);
      held.push(packet);
    },
    next(link) {
      const packet = held[link.sent];
      if (!packet || link.peer.id < node.id) return undefined;
      if (node.id === "c") return packet;
      return node.id === "d" ? node.recode(held) : { packet, header: { copies: (packet.header?.copies ?? 8) / 2 } };
    },
  });
  const chain = [..."abcd"].map((id, n) => [id, "bcde"[n], n + 1, n + 1.3]);
  const nodes = await scriptLinks(relay(spray), [["infostation-7", "a", 0, 0.1], ...chain]);
  expect([..."abcde"].map((id) => logged(nodes[id])[0][1])).toEqual([
    ["infostation-7", 0.1, "none"],
    ["infostation-7", 0.1, { copies: 4 }],
    ["infostation-7", 0.1, { copies: 2 }],
    ["infostation-7", 0.1, "none"],
    ["d", 4.2, "none"],
  ]);
});

it.each([
  ["a misspelt header", (packet) => ({ packet, headers: 1 }), "Did you mean header?"],
  ["a header that is no plain data", (packet) => ({ packet, header: new Map() }), "cannot hold a Map"],
  ["a header with no packet", () => ({ header: 1 }), "must return a packet that this node holds"],
])("refuses %s", async (_, choice, message) => {
  const infostation = (node) => ({ next: () => choice(node.encode()) });
  await expect(scriptLinks({ ...relay(() => {}), infostation }, [["infostation", "a", 0, 1]])).rejects.toThrow(message);
});

it("stops a node that broadcasts more than its radio can ever send", async () => {
  const flood = (node) => void node.every(0.001, () => node.broadcast(packedAs(1000)));
  await expect(scriptLinks(relay(flood), [["a", "b", 0, 20_000]])).rejects.toThrow(
    "100000 broadcasts wait for airtime",
  );
});

it("gives each hearer of a broadcast a copy of its own", async () => {
  const sent = { list: [1, { deep: "x" }], bytes: Uint8Array.of(1, 2), none: null };
  const got = [];
  const vehicle = (node) => {
    if (node.id === "a") node.after(1, () => node.broadcast(sent));
    return {
      onMessage(message) {
        got.push(structuredClone(message));
        [message.list[1].deep, message.bytes[0], message.none] = ["spoilt", 9, 0];
      },
    };
  };
  await scriptLinks(
    { name: "test", vehicle },
    ["b", "c", "d"].map((id) => ["a", id, 0, 2]),
  );
  expect(got).toEqual([sent, sent, sent]);
});
