// Requests, caches and cellular, with real processes and sockets.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { BUILT_IN } from "../../../nodes/protocols/built-ins.js";
import { findPython, have } from "../../support/needs.js";
import { BLOCK_BYTES, requestTable } from "../../support/requests.js";
import { emulate, json, logOf, resultsOf, scratch, succeed } from "../../support/twohop.js";

const ROAD = {
  duration: 60,
  road: { length: 1000 },
  traffic: { rate: 0.2 },
  radio: { range: 100, packetRate: 40 },
  content: { files: { count: 12, size: "16 KiB", zipf: 0.8 }, requests: { rate: "4/min", deadline: 6 } },
  infostations: { at: [0, 600], cache: { size: "64 KiB" }, backhaul: { bitRate: "200 kb/s", delay: 0.04 } },
  cellular: { bitRate: "200 kb/s", delay: 0.06, capacity: "300 kb/s" },
};

describe("a run that can be worked out by hand", () => {
  // Each car is within range of the infostation from 10 s before it enters until 5 s after, and leaves after 50 s.
  const scenario = {
    road: { length: 1000 },
    traffic: { vehicles: [0, 100].map((enter) => ({ enter, velocity: 20 })) },
    radio: { range: 100, packetRate: 100 },
    content: { files: { count: 3, size: "10 KiB" }, requests: "requests.csv", deadline: 5 },
    infostations: { at: [0], backhaul: {} },
    cellular: {},
    protocol: "direct",
  };
  const rows = [
    [-5, "car-1", "file-1"],
    [20, "car-1", "file-2"],
    [30, "car-1", "file-1"],
    [48, "car-1", "file-3"],
    [95, "car-2", "file-1", 0.01],
  ];
  const started = emulate(scenario, [], { "requests.csv": requestTable(rows) });

  it("has a row for each request, and the totals of those", async () => {
    const run = await started;
    expect(
      run.downloads().map(({ wantedAt, inTime, fromCellular, repeated }) => [wantedAt, inTime, fromCellular, repeated]),
    ).toEqual([
      [-5, true, 0, false],
      [20, false, 1, false],
      [30, true, null, true],
      [48, false, null, false],
      [95, false, expect.any(Number), false],
    ]);
    const { downloads, cache, bytes, packets, links } = run.summary;
    const lastByCellular = 10 * run.downloads()[4].fromCellular;
    expect(downloads).toMatchObject({
      requests: 5,
      decoded: 4,
      verified: 4,
      repeated: 1,
      inTime: 2,
      inTimeShare: 0.4,
      leftEarly: 1,
    });
    expect(downloads.offloaded).toBeCloseTo(1 - (10 + lastByCellular) / 30, 12);
    expect(cache).toEqual({ hits: 1, misses: 1, hitRatio: 0.5, delayedHits: 0, fetches: 1, evictions: 0 });
    // Beside its blocks, a wire carries a few short messages.
    expect([bytes.backhaul, bytes.cellular].map((size) => Math.floor(size / BLOCK_BYTES))).toEqual([10, 20]);
    expect([packets.backhaul, packets.fromCellular, links.total, run.contacts().length]).toEqual([10, 20, 2, 2]);
    expect((await logOf(run, "server")).filter(({ event }) => event === "link-up")).toMatchObject([
      { peer: "infostation-0", radio: "backhaul" },
      { peer: "car-1", radio: "cellular" },
      { peer: "car-2", radio: "cellular" },
    ]);
  });

  it("is explained by inspect", async () => {
    const { folder } = await started;
    const [all, first, second] = await Promise.all(
      [[], ["car-1"], ["car-2"]].map((node) => succeed(["inspect", folder, ...node])),
    );
    expect(all.stdout).toMatch(
      /Hit ratio +50%: 1 hit and 1 miss.*In time +40%: 2 of 5.*Offloaded.*Carried .*backhaul 10.2 KiB/s,
    );
    expect(first.stdout).toMatch(
      /file-2, wanted at 20 s:\n.*deadline was 5 s.\n.*No infostation was within range until 25 s.\n.*At 25 s it fetched 10 of the 10 blocks/,
    );
    expect(first.stdout).toContain("The vehicle left 2 s later, before the deadline, with 0 of its 10 blocks.");
    expect(second.stdout).toContain("and had the file. That time was too short for the radio to carry it.");
  });

  it("is repeated by its folder, which keeps the table", async () => {
    const run = await started;
    expect(resultsOf(await emulate(join(run.folder, "scenario.yaml")))).toEqual(resultsOf(run));
  });
});

it.each([
  ["ideal", {}],
  ["802.11p", { packetRate: undefined, bitRate: "3 Mb/s" }],
  ["shared", { loss: 0.1 }],
  ["exclusive", {}],
])("gives the same results on any hosts, and without payloads, on the %s channel", async (channel, keys) => {
  const scenario = { ...ROAD, duration: 20, radio: { ...ROAD.radio, channel, ...keys } };
  const [one, three, bare] = await Promise.all([
    emulate(scenario, ["--processes", "1", "--log", "packets"]),
    emulate(scenario, ["--processes", "3", "--log", "packets"]),
    emulate(scenario, ["--no-payload"]),
  ]);
  expect(resultsOf(three)).toEqual(resultsOf(one));
  const figures = ({ summary: { packets, cache, bytes, downloads } }) => [packets, cache, bytes, downloads.time];
  expect(figures(bare)).toEqual(figures(one));
  const { cache, downloads } = one.summary;
  expect(
    [cache.hits, cache.misses, downloads.inTime, downloads.offloaded, 1 - downloads.offloaded].every(
      (part) => part > 0,
    ),
  ).toBe(true);
});

it.each(BUILT_IN.map(({ name }) => name).filter((name) => name !== "cartorrent"))("runs %s", async (protocol) => {
  const run = await emulate({ ...ROAD, protocol });
  const leaves = new Map(run.vehicles().map(({ id, leave }) => [id, leave]));
  // Cellular brings any file within this time.
  const timely = run.downloads().filter(({ vehicle, wantedAt }) => wantedAt + 6 + 10 < leaves.get(vehicle));
  expect(timely.length).toBeGreaterThan(40);
  expect(timely.filter(({ verified }) => !verified)).toEqual([]);
  expect(run.summary.cache.hits).toBeGreaterThan(0);
});

it.each(["two-hop", "cartorrent", "epidemic"])(
  "is not changed by a cellular link that %s never uses",
  async (protocol) => {
    const scenario = {
      duration: 30,
      road: { length: 600 },
      radio: { loss: 0.2 },
      content: { size: "200 KiB" },
      protocol,
    };
    const [plain, wired] = await Promise.all([emulate(scenario), emulate({ ...scenario, cellular: {} })]);
    expect(wired.contacts()).toEqual(plain.contacts());
    expect(wired.vehicles()).toMatchObject(plain.vehicles());
    expect(wired.summary.bytes.cellular).toBe(0);
  },
);

it("takes a catalogue that is larger than memory", async () => {
  const files = { count: 20_000, size: "1 MB", zipf: 0.5 };
  const content = { files, blockSize: "50 kB", requests: { rate: "2/min" } };
  const { summary } = await emulate({ duration: 30, road: { length: 500 }, content });
  expect(summary.downloads.verified).toBe(summary.downloads.decoded);
  expect(summary.downloads.decoded).toBeGreaterThan(0);
});

it("gives a sweep the hit ratio, the shares and the bytes", async () => {
  const cwd = scratch({ "s.json": ROAD });
  const words = ["sweep", "s.json", "--vary", "infostations.cache.size=0,1MB", "--replications", "2", "--out", "out"];
  const { stdout } = await succeed(words, { cwd });
  expect(stdout).toMatch(/hit ratio +in time +offloaded +answered/);
  expect(stdout).not.toContain("throughput");
  const table = (name) => parse(readFileSync(join(cwd, "out", name)), { columns: true, cast: true });
  const [none, large] = table("results.csv");
  const { summary } = await json([
    "inspect",
    (await emulate({ ...ROAD, seed: table("replications.csv")[0].seed }, ["--set", "infostations.cache.size=0"]))
      .folder,
  ]);
  expect([
    none["cache.hitRatio"],
    large["cache.hitRatio"] > 0.3,
    none["bytes.backhaul"] > large["bytes.backhaul"],
  ]).toEqual([0, true, true]);
  expect(table("replications.csv")[0]).toMatchObject({
    "downloads.inTime": summary.downloads.inTimeShare,
    "bytes.cellular": summary.bytes.cellular,
  });
  expect(Object.keys(table("downloads.csv")[0])).toContain("inTime");
});

const TYPESCRIPT = `import { defineProtocol } from "twohop/protocol";
export default defineProtocol({
  name: "all",
  vehicle(node) {
    node.after(3, () => { node.want("file-12", { deadline: 20 }); node.log("wanted", node.file("file-12").wanted); });
    node.after(15, () => node.fetch("file-12"));
    return {
      onFile: (file) => node.log("file", [file.id, file.rank, node.blocks]),
      onDecoded(file) { for (const link of node.links) if (link.wired) link.send(file.number); },
    };
  },
  infostation(node) {
    const others = () => node.links.filter((link) => link.peer.kind === "infostation");
    return {
      onRequest(file, { vehicle, isHit }) {
        node.log("asked", [vehicle, isHit, node.cache.used, node.cache.files.map((one) => [one.id, one.decoded])]);
        if (!isHit) for (const link of others()) link.send(file.number);
        if (file.number === 3) node.cache.drop("file-1");
      },
      onMessage: (number, link) => node.fetch(number, { from: link }),
      onDecoded(file) { for (const link of others()) link.push(file.block(0)); },
      onPacket: () => node.count("pushed"),
      evict: (arriving) => [arriving, ...node.cache.files].sort((one, other) => other.number - one.number)[0],
    };
  },
  server: (node) => ({
    onMessage(number, link) { node.count("acks"); if (number === 0) link.push(node.file(1)); },
  }),
});`;

const PYTHON = `import twohop
class Vehicle:
    def __init__(self, node):
        self.node = node
        node.after(3, lambda: (node.want("file-12", deadline=20), node.log("wanted", node.file("file-12").wanted)))
        node.after(15, lambda: node.fetch("file-12"))
    def on_file(self, file):
        self.node.log("file", [file.id, file.rank, self.node.blocks])
    def on_decoded(self, file):
        for link in self.node.links:
            if link.wired: link.send(file.number)
class Station:
    def __init__(self, node):
        self.node = node
    def others(self):
        return [link for link in self.node.links if link.peer.kind == "infostation"]
    def on_request(self, file, request):
        cache = self.node.cache
        self.node.log("asked", [request.vehicle, request.is_hit, cache.used, [[one.id, one.decoded] for one in cache.files]])
        for link in [] if request.is_hit else self.others(): link.send(file.number)
        if file.number == 3: cache.drop("file-1")
    def on_message(self, number, link):
        self.node.fetch(number, from_=link)
    def on_decoded(self, file):
        for link in self.others(): link.push(file.block(0))
    def on_packet(self, packet, link):
        self.node.count("pushed")
    def evict(self, arriving):
        return max([arriving, *self.node.cache.files], key=lambda one: one.number)
class Server:
    def __init__(self, node):
        self.node = node
    def on_message(self, number, link):
        self.node.count("acks")
        if number == 0: link.push(self.node.file(1))
twohop.run("all", Vehicle, Station, server=Server)
`;

const PYTHON3 = have("Python with pyzmq and msgpack", findPython(), "requests in Python");

it.runIf(PYTHON3)("gives a protocol in Python all that one in TypeScript has", async () => {
  const files = { "all.ts": TYPESCRIPT, "all.py": PYTHON };
  const [typescript, python] = await Promise.all(
    ["all.ts", { command: [PYTHON3, "all.py"] }].map((protocol) => emulate({ ...ROAD, protocol }, [], files)),
  );
  expect(resultsOf(python)).toEqual(resultsOf(typescript));
  const { acks, pushed } = python.summary.metrics;
  expect(
    [acks.server.total, pushed.infostations.total, python.summary.cache.evictions].every((total) => total > 5),
  ).toBe(true);
});
