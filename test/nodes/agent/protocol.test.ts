import { expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";

const LINKS = [
  ["infostation", "a", 0, 1],
  ["a", "b", 10, 12],
];
const run = (vehicle, more = {}, script = {}) => scriptLinks({ name: "test", vehicle, ...more }, LINKS, script);
const logged = (node) =>
  node.log.filter(({ event }) => event === "log").map(({ t, name, details }) => [t, name, details]);

function relay(extra = () => ({})) {
  return (node) => {
    const held = [];
    return { onPacket: (packet) => held.push(packet), next: (link) => held[link.sent], ...extra(node, held) };
  };
}

it("tells a protocol of a packet at the end of its step, with its exact time", async () => {
  const vehicle = (node) => ({ onPacket: (packet) => node.log("got", [packet.arrivedAt, node.rank]) });
  const { a } = await run(vehicle, {}, { set: { step: 0.25 } });
  expect(logged(a).slice(0, 3)).toEqual([
    [0.25, "got", [0.1, 2]],
    [0.25, "got", [0.2, 2]],
    [0.5, "got", [0.3, 5]],
  ]);
});

it("charges a control message its airtime", async () => {
  // A packet is 12 + 13 + 1024 bytes. The message is 12 of header, 3 of MessagePack and 2083: two slots.
  const talker = relay((node) => ({
    onLinkUp: (link) => link.peer.id === "b" && link.send(new Uint8Array(2083)),
    onMessage: (message) => node.log("heard", message.length),
  }));
  const { b } = await run(talker);
  expect([b.packets[0].t, b.packets.length]).toEqual([10.6, 8]);
  expect(logged(b)).toEqual([[10.4, "heard", 2083]]);
});

it("gives an uncoded block less airtime at a given bit rate", async () => {
  // 8000 blocks make a vector of 1000 bytes: a slot is 2000 bytes, and a block takes 1004.
  const set = { "content.size": 8000 * 988, "content.blockSize": 988, "radio.bitRate": 160_000 };
  const { a } = await run(() => ({}), { infostation: (node) => ({ next: (link) => node.block(link.sent) }) }, { set });
  expect(a.rank).toBe(1 + Math.floor((20_000 - 2000) / 1004));
});

it("lets no packet be altered", async () => {
  const meddler = () => ({ onPacket: (packet) => Object.assign(packet, { hops: 0 }) });
  await expect(run(meddler)).rejects.toThrow(/the protocol failed at a, at 0.1 s: .*protocol.test.ts:\d+: .*hops/);
});

const shared = { packets: [], nodes: [] };
it.each([
  ["forges a packet", () => ({ next: () => ({ id: 1, hops: 1 }) }), "must return a packet that this node holds"],
  [
    "sends another node's packet",
    (node) => ({
      onPacket: (packet) => shared.packets.push(packet),
      next: () => (node.id === "b" ? shared.packets[0] : undefined),
    }),
    /failed at b, at 10.2 s: .*next\(\) must return a packet that this node holds/,
  ],
  ["recodes a forgery", (node) => ({ next: () => node.recode([{}]) }), "only packets that this node holds"],
  [
    "reads another node's rank",
    (node) => shared.nodes.push(node) && { next: () => shared.nodes[0].rank && undefined },
    "this belongs to a",
  ],
  ["encodes without the file", (node) => ({ next: node.encode }), "only once it has decoded"],
  [
    "sends what MessagePack would change",
    () => ({ onLinkUp: (link) => link.send({ have: new Set() }) }),
    "cannot hold a Set",
  ],
  ["misspells a hook", () => ({ onPaket() {} }), "Did you mean onPacket?"],
  ["returns no hooks", () => {}, "must return an object of hooks"],
])("stops a protocol that %s", async (_, vehicle, message) => {
  await expect(run(vehicle)).rejects.toThrow(message);
});

it("stops an open-loop protocol that looks at its rank", async () => {
  await expect(run((node) => ({ next: () => node.rank }), { openLoop: true })).rejects.toThrow("cannot read rank");
});

it.each([
  [{ limt: 1 }, 'Did you mean "limit"?'],
  [{ limit: 1.5 }, "protocol.options.limit: must be a whole number, but is 1.5"],
  [{ limit: 11 }, "must be at most 10"],
  [{ eager: "yes" }, "must be true or false"],
  [{ order: "up" }, "must be one of old, new"],
])("refuses the options %j", async (given, message) => {
  const options = {
    limit: { default: 2, max: 10, whole: true },
    eager: false,
    order: { default: "old", choices: ["old", "new"] },
  };
  await expect(run(() => ({}), { options }, { options: given })).rejects.toThrow(message);
});
