// What every built-in does with several files, groups and peers of other protocols.
import { describe, expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";

const FILES = [
  { id: "one", size: 9000 },
  { id: "two", size: 20_000 },
  { id: "late", size: 3000, at: 12 },
];
const RELAYING = ["two-hop", "epidemic", "cartorrent", "network-coding"];
const decoded = ({ downloads }) => Object.values(downloads).flatMap(({ file, verified }) => (verified ? file : []));

describe.each([...RELAYING, "direct", "spray-and-wait", "prophet"])("%s", (name) => {
  const CHAIN = [
    ["infostation", "a", 0, 20],
    ["a", "b", 21, 90],
  ];

  it("gets every file from an infostation, each verified by its own digest, and relays them or not", async () => {
    const { a, b } = await scriptLinks(name, CHAIN, { set: { "content.files": FILES } });
    expect([decoded(a), decoded(b)]).toEqual([["one", "two", "late"], RELAYING.includes(name) ? decoded(a) : []]);
    expect(new Set(a.log.flatMap(({ sha256 }) => sha256 ?? [])).size).toBe(3);
    expect([a.downloads.late.wantedAt, a.packets.find(({ file }) => file === "late").t > 12]).toEqual([12, true]);
  });

  it("gives a file that starts at a vehicle to a peer that wants it", async () => {
    const files = [
      { id: "own", size: 9000, source: "a" },
      { id: "note", size: 2000, source: "a", for: "b" },
    ];
    const { b } = await scriptLinks(name, [["a", "b", 0, 30]], { set: { "content.files": files } });
    expect([decoded(b), b.downloads.own.fromVehicles]).toEqual([["own", "note"], 1]);
  });

  it("sends no packet from a selfish vehicle", async () => {
    const { a, b } = await scriptLinks(name, CHAIN, {
      blocks: 20,
      set: { "groups.selfish": { ids: "a", relays: false } },
    });
    expect([a.rank, b.packets]).toEqual([20, []]);
  });

  it.each(["two-hop", "cartorrent"].filter((other) => other !== name))(
    "serves a vehicle that runs %s",
    async (other) => {
      const set = { "content.files": FILES, "groups.other": { ids: "a", protocol: other } };
      expect(decoded((await scriptLinks(name, [["infostation", "a", 0, 40]], { set })).a)).toHaveLength(3);
    },
  );
});

it("passes packets between two protocols, and no message or header", async () => {
  const heard = [];
  const protocol = {
    name: "mine",
    vehicle: (node) => {
      let held;
      return {
        onLinkUp: (link) => link.send(node.id),
        onMessage: (message) => heard.push(`${node.id} heard ${message}`),
        onPacket(packet, link) {
          held ??= packet;
          if (link.peer.kind === "vehicle" && link.received === 1)
            heard.push(`${node.id}: ${link.foreign} ${packet.header}`);
        },
        next: () => held && { packet: held, header: "h" },
      };
    },
  };
  const links = [
    ["infostation", "e", 0, 1],
    ["e", "a", 2, 3],
    ["a", "b", 4, 5],
  ];
  await scriptLinks(protocol, links, { set: { "groups.bus": { ids: "e", protocol: "epidemic" } } });
  expect(heard.sort()).toEqual(["a heard b", "a: false h", "a: true undefined", "b heard a", "b: false h"]);
});

it("asks cartorrent's peer no more for a block that it has dropped", async () => {
  const links = [
    ["infostation", "a", 0, 9],
    ["a", "b", 10, 60],
  ];
  const { a, b } = await scriptLinks("cartorrent", links, {
    blocks: 200,
    set: { "groups.small": { ids: "a", buffer: 5 * 1100 } },
  });
  expect([a.rank > 50, b.rank]).toEqual([true, 5]);
});
