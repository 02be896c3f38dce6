import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { defineProtocol } from "../../../nodes/api/protocol.js";
import { BLOCK_BYTES, eventsOf, withRequests } from "../../support/requests.js";

const STATION = "infostation-0";
const FAST = { bitRate: "100 Mb/s", delay: 0 };

/** Each request is of a vehicle of its own, which is in range for a second. */
function visits(files, spacing) {
  const rows = files.map((file, index) => [index * spacing, `car-${index}`, `f${file}`]);
  return { rows, links: rows.map(([time, vehicle]) => [STATION, vehicle, time, time + 1]) };
}

/** A cache as a list that is searched. It says of each request whether that is a hit. */
function plainCache(policy, room, sizes, requests) {
  let held = [];
  const used = () => held.reduce((sum, { file }) => sum + sizes[file], 0);
  if (policy === "popular") for (const file of sizes.keys()) if (used() + sizes[file] <= room) held.push({ file });
  const rank = { fifo: (one) => one.cameAt, lru: (one) => one.usedAt, lfu: (one) => 1e6 * one.uses + one.usedAt }[
    policy
  ];
  return requests.map((file, time) => {
    const found = held.find((one) => one.file === file);
    if (found) Object.assign(found, { usedAt: time, uses: found.uses + 1 });
    if (found || policy === "popular" || sizes[file] > room) return found !== undefined;
    held = held.toSorted((one, other) => rank(one) - rank(other));
    while (used() + sizes[file] > room) held.shift();
    held.push({ file, cameAt: time, usedAt: time, uses: 1 });
    return false;
  });
}

const trials = fc.record({
  sizes: fc.array(fc.integer({ min: 1, max: 7 }), { minLength: 6, maxLength: 6 }),
  files: fc.array(fc.nat(5), { minLength: 15, maxLength: 40 }),
  room: fc.integer({ min: 6, max: 16 }),
  // Requests come one after another, or so close that files are evicted on their way.
  spacing: fc.constantFrom(2, 0.1),
  bitRate: fc.constantFrom("100 Mb/s", "50 kb/s"),
});

it.each(["lru", "fifo", "lfu", "popular"])("has the hits of a plain cache under %s", async (policy) => {
  const property = fc.asyncProperty(trials, async ({ sizes, files, room, spacing, bitRate }) => {
    fc.pre(Math.min(...sizes) <= room);
    const set = { infostations: { backhaul: { bitRate }, cache: { size: 1024 * room, policy } } };
    const nodes = await withRequests({ sizes, ...visits(files, spacing), set });
    const expected = plainCache(policy, room, sizes, files);
    const hits = expected.filter(Boolean).length;
    expect(eventsOf(nodes[STATION], "asked").map(({ found }) => found !== "miss")).toEqual(expected);
    expect(nodes[STATION].cache).toMatchObject({ hits, misses: files.length - hits });
  });
  await fc.assert(property, { numRuns: 25 });
});

it("is never over its size, whatever the policy and the protocol do", async () => {
  const policies = fc.constantFrom("lru", "lfu", "fifo", "random");
  const property = fc.asyncProperty(trials, policies, async ({ sizes, files, room, spacing, bitRate }, policy) => {
    fc.pre(Math.min(...sizes) <= room);
    const totals = [];
    const protocol = defineProtocol({
      name: "restless",
      vehicle: () => ({}),
      infostation(node) {
        const anyFile = () => node.file(Math.floor(6 * node.random()));
        node.every(0.1, () => {
          totals.push([node.cache.used, node.cache.files.reduce((sum, { size }) => sum + size, 0)]);
          if (node.random() < 0.3) node.fetch(anyFile());
          if (node.random() < 0.1) node.cache.drop(anyFile());
        });
        return { evict: (arriving) => [arriving, node.cache.files.at(-1), undefined][Math.floor(3 * node.random())] };
      },
    });
    const set = { infostations: { backhaul: { bitRate }, cache: { size: 1024 * room, policy } } };
    await withRequests({ protocol, sizes, ...visits(files, spacing), set });
    expect(totals.filter(([used, sum]) => used !== sum || used > 1024 * room)).toEqual([]);
    expect(totals.some(([used]) => used > 0)).toBe(true);
  });
  await fc.assert(property, { numRuns: 20 });
});

describe("on a miss", () => {
  // The backhaul brings ten blocks a second.
  const slow = { step: 0.001, infostations: { backhaul: { bitRate: 10 * 8 * BLOCK_BYTES, delay: 0.25 } } };

  it("fetches once for two requests, and serves the blocks as they arrive", async () => {
    const links = ["a", "b"].map((id) => [STATION, id, 0, 20]);
    const rows = [
      [1, "a", "f0"],
      [3, "b", "f0"],
    ];
    const nodes = await withRequests({ sizes: [50], links, rows, set: slow, packetRate: 1000 });
    expect(nodes[STATION].cache).toEqual({ hits: 1, delayedHits: 1, misses: 1, fetches: 1, evictions: 0 });
    expect(eventsOf(nodes.server, "link-down")).toMatchObject([{ peer: STATION, radio: "backhaul", sent: 50 }]);
    // The request and the first block each take the delay, and the blocks then take 0.1 s each.
    expect(nodes.a.packets[0].t).toBeCloseTo(1 + 0.5 + 0.1, 1);
    for (const id of ["a", "b"]) expect(nodes[id].decodedAt).toBeCloseTo(1 + 0.5 + 5, 1);
    expect(nodes.b.packets.filter(({ t }) => t < 3.05)).toHaveLength(15);
    expect(nodes.a.downloads.f0).toMatchObject({ wantedAt: 1, verified: true, hops: 1 });
  });

  it("fetches first what the vehicle lacks", async () => {
    const links = [
      [STATION, "a", 0, 3.55],
      ["infostation-1", "a", 10, 20],
    ];
    const nodes = await withRequests({ sizes: [50], links, rows: [[0, "a", "f0"]], set: slow, packetRate: 1000 });
    // It has 30 blocks from the first, and the other 20 take two seconds.
    expect(nodes.a.decodedAt).toBeCloseTo(10 + 0.5 + 2, 1);
    expect(eventsOf(nodes["infostation-1"], "fetched")[0].t).toBeCloseTo(10 + 0.5 + 5, 1);
  });

  it("stops a fetch that nobody needs any more", async () => {
    const set = { ...slow, "infostations.cache.size": 0 };
    const nodes = await withRequests({
      sizes: [500],
      links: [[STATION, "a", 0, 2]],
      rows: [[0, "a", "f0"]],
      set,
      end: 60,
    });
    // The server starts 0.25 s after the request, and hears 0.25 s after the link has closed.
    expect(Math.abs(eventsOf(nodes.server, "link-down")[0].sent - 20)).toBeLessThanOrEqual(1);
  });
});

it("counts a request once at an infostation that its vehicle meets twice", async () => {
  const links = [
    [STATION, "a", 0, 1],
    [STATION, "a", 5, 6],
    ["infostation-1", "a", 8, 30],
  ];
  const nodes = await withRequests({
    sizes: [100],
    links,
    rows: [[0, "a", "f0"]],
    set: { "infostations.backhaul": FAST },
  });
  expect([nodes[STATION].cache, nodes["infostation-1"].cache]).toMatchObject(Array(2).fill({ hits: 0, misses: 1 }));
  expect(eventsOf(nodes.a, "link-down")[1].innovative).toBeGreaterThan(5);
});

it("frees the room of a file that expires", async () => {
  const set = { "content.ttl": 5, "infostations.backhaul": FAST };
  const nodes = await withRequests({ sizes: [2], ...visits([0], 1), set, end: 10 });
  expect(eventsOf(nodes[STATION], "evict")).toEqual([{ t: 5, event: "evict", file: "f0", cause: "expired" }]);
});

describe("a protocol", () => {
  const run = (infostation, script) =>
    withRequests({
      protocol: defineProtocol({ name: "mine", vehicle: () => ({}), infostation }),
      sizes: [2, 2, 2],
      ...script,
      set: { infostations: { backhaul: FAST, cache: { size: 4096 } } },
    });

  it("can fetch ahead, and hears when the file is there", async () => {
    const heard = [];
    const infostation = (node) => {
      node.fetch("f2");
      return {
        onDecoded: (file) => heard.push([file.id, file.decoded, node.cache.has(file)]),
        onRequest: (file, request) => heard.push([file.id, request]),
      };
    };
    await run(infostation, { rows: [[5, "a", "f2"]], links: [[STATION, "a", 5, 7]], start: 0 });
    expect(heard).toEqual([
      ["f2", true, true],
      ["f2", { vehicle: "a", isHit: true }],
    ]);
  });

  it("can keep a file out, which the vehicle still gets", async () => {
    const nodes = await run(() => ({ evict: (arriving) => arriving }), visits([0, 1, 2, 2, 0], 2));
    expect(eventsOf(nodes[STATION], "asked").map(({ found }) => found)).toEqual([
      "miss",
      "miss",
      "miss",
      "miss",
      "hit",
    ]);
    expect(nodes["car-3"].downloads.f2.verified).toBe(true);
  });

  it("can fetch from another infostation, and gets from the server what that lacks", async () => {
    const infostation = (node) => {
      if (node.id !== STATION) node.fetch("f0");
      const neighbour = () => node.links.find(({ peer }) => peer.kind === "infostation");
      return { onRequest: (file) => node.fetch(file, { from: neighbour() }) };
    };
    const rows = [
      [5, "a", "f0"],
      [7, "a", "f1"],
    ];
    const nodes = await run(infostation, {
      rows,
      links: [[STATION, "a", 5, 10]],
      nodes: { "infostation-1": {} },
      start: 0,
    });
    expect(eventsOf(nodes[STATION], "fetched").map(({ file, from }) => [file, from])).toEqual([
      ["f0", "infostation-1"],
      ["f1", "server"],
    ]);
    expect(Object.values(nodes.a.downloads).map(({ verified }) => verified)).toEqual([true, true]);
  });

  it("can push a packet to another infostation", async () => {
    const got = [];
    const infostation = (node) => {
      if (node.id === STATION) node.fetch("f1");
      return {
        onDecoded: (file) => node.links.find(({ peer }) => peer.kind === "infostation").push(file.block(1)),
        onPacket: (packet, link) => got.push([node.id, packet.file, packet.block, link.radio]),
      };
    };
    await run(infostation, { links: [], nodes: { [STATION]: {}, "infostation-1": {}, a: {} }, start: 0, end: 5 });
    expect(got).toEqual([["infostation-1", "f1", 1, "backhaul"]]);
  });

  it.each([
    [(node) => ({ evict: () => node.file("f9") ?? {} }), "evict() must return a file that is in the cache"],
    [(node) => ({ onRequest: (file) => node.want(file) }), "only a vehicle can want() a file"],
    [(node) => ({ onRequest: () => node.fetch("f9") }), "fetch() takes a file, or its id or number, but got f9"],
    [() => ({ onRequest: (file) => file.encode() }), '"f0" is not whole in the cache'],
    [(node) => ({ onDecoded: (file) => node.links[0].push(file) }), "the server takes no packets"],
  ])("is told of its mistake %#", async (infostation, message) => {
    await expect(run(infostation, visits([0, 1, 2], 2))).rejects.toThrow(message);
  });
});
