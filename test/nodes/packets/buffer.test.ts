import fc from "fast-check";
import { expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";

/** 12 bytes of header, 1 of vector, and the payload. */
const PACKET = 12 + 1 + 1024;

/** It knows nothing of buffers: it keeps every handle, and sends any. */
const hoarder = (check = () => {}) => ({
  name: "hoarder",
  vehicle(node) {
    const held = [];
    return {
      onPacket: (packet) => held.push(packet),
      next() {
        check(node);
        return node.random() < 0.2 ? node.recode(held) : held[Math.floor(node.random() * held.length)];
      },
      onLinkDown: () => check(node),
    };
  },
});

const names = fc.constantFrom("infostation", "a", "b", "c");
const links = fc
  .uniqueArray(fc.tuple(names, names, fc.nat(20), fc.integer({ min: 1, max: 9 })), {
    minLength: 4,
    maxLength: 16,
    selector: ([a, b]) => [a, b].sort().join(),
  })
  .map((all) => all.filter(([a, b]) => a !== b).map(([a, b, open, length]) => [a, b, open, open + length]));

it("is never over its size, and no packet that is dropped or expired is sent", async () => {
  let [drops, relayed] = [0, 0];
  await fc.assert(
    fc.asyncProperty(
      links,
      fc.integer({ min: PACKET, max: 9 * PACKET }),
      fc.constantFrom("oldest", "newest", "random"),
      fc.integer({ min: 2, max: 30 }),
      async (script, size, drop, ttl) => {
        const check = ({ buffer }) =>
          expect([buffer.used <= size, buffer.used]).toEqual([true, PACKET * buffer.packets.length]);
        const files = [
          { id: "brief", size: 8192, ttl },
          { id: "lasting", size: 8192 },
        ];
        const nodes = await scriptLinks(hoarder(check), [["infostation", "a", -3, -1], ...script], {
          set: { "content.files": files, "groups.default": { buffer: { size, drop }, wants: ["lasting"] } },
        });
        const all = Object.values(nodes).flatMap(({ packets }) => packets);
        expect(all.filter(({ file, t }) => file === "brief" && t >= ttl)).toEqual([]);
        for (const [id, { log }] of Object.entries(nodes).filter(([name]) => name !== "infostation")) {
          const sent = all.filter(({ from }) => from === id).map((entry) => ({ ...entry, event: "sent" }));
          // From the logs alone. A drop is at the end of a step, after what was sent in it.
          const events = [...sent, ...log].toSorted((one, other) => one.t - other.t);
          const [held, known] = [
            new Set(),
            new Set(log.flatMap((entry) => (entry.event === "packet" ? entry.id : []))),
          ];
          for (const { event, id: packet } of events) {
            if (event === "packet") held.add(packet);
            if (event === "drop") drops += Number(held.delete(packet));
            if (event === "sent" && known.has(packet) && !isOwn(packet, id, nodes)) {
              expect(held.has(packet)).toBe(true);
              relayed++;
            }
          }
          expect(held.size * PACKET).toBeLessThanOrEqual(size);
        }
      },
    ),
    { numRuns: 60 },
  );
  expect(Math.min(drops, relayed)).toBeGreaterThan(200);
});

/** A sum that a vehicle made may come back to it. */
function isOwn(packet, id, nodes) {
  const first = Object.values(nodes)
    .flatMap(({ packets }) => packets)
    .filter((entry) => entry.id === packet)
    .sort((one, other) => one.t - other.t)[0];
  return first.from === id;
}

const CHAIN = [
  ["infostation", "a", 0, 0.5],
  ["a", "b", 1, 5],
];
const withRoom = (packets, drop = "oldest") => ({
  blocks: 5,
  set: { "groups.default.buffer": { size: packets * PACKET, drop } },
});
const ids = ({ packets }) => packets.map(({ id }) => id);

it.each([
  ["oldest", [3, 4]],
  ["newest", [0, 1]],
])("drops the %s, and still counts them towards decoding", async (drop, kept) => {
  const [{ a, b }, unlimited] = [
    await scriptLinks("two-hop", CHAIN, withRoom(2, drop)),
    await scriptLinks("two-hop", CHAIN, { blocks: 5 }),
  ];
  expect([ids(b), a.rank, a.log.at(-1).dropped]).toEqual([kept, unlimited.a.rank, 3]);
});

it("lets a protocol choose the victim, drop a packet, and hear of drops", async () => {
  const heard = [];
  const protocol = {
    name: "p",
    vehicle: ({ id, buffer }) => ({
      victim: (arriving) => (arriving.id === 3 ? buffer.packets[1] : arriving.id === 4 ? undefined : arriving),
      onDrop: (packet, cause) => heard.push([packet.id, cause, packet.dropped]),
      onLinkUp: (link) => id === "a" && link.peer.id === "b" && buffer.drop(buffer.packets[0]),
      next: (link) => (id === "a" ? buffer.packets[link.sent] : undefined),
    }),
  };
  const { b } = await scriptLinks(protocol, CHAIN, withRoom(2));
  expect([heard, ids(b)]).toEqual([[2, 1, 0].map((id) => [id, "full", true]), [4]]);
});
