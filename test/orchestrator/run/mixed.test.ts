// Groups and files in whole runs: results, what is printed, sweeps, and mistakes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { beforeAll, expect, it } from "vitest";
import { run } from "../../../index.js";
import { SMALL } from "../../support/scenarios.js";
import { emulate, json, resultsOf, scratch, succeed, twohop } from "../../support/twohop.js";

const MIXED = {
  ...SMALL,
  groups: {
    bus: { share: "60%", range: 150, protocol: "epidemic" },
    taxi: { ids: ["car-1"], wants: "none" },
    default: { buffer: 900, wants: 2 },
  },
  content: {
    blockSize: 13,
    files: [
      { id: "map", size: 600 },
      { id: "news", size: 300, ttl: 30 },
      { id: "film", size: 9000 },
    ],
  },
};
const tableOf = (...path) => parse(readFileSync(join(...path)), { columns: true, cast: true });
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

let mixed;
beforeAll(async () => {
  mixed = await emulate(MIXED, ["--processes", "1"]);
});

it("gives the same bytes on three processes, and leaves the traffic as it was", async () => {
  const [many, plain] = await Promise.all([emulate(MIXED, ["--processes", "3"]), emulate(SMALL)]);
  const traffic = (one) => one.vehicles().map(({ id, enter, velocity }) => [id, enter, velocity]);
  expect([resultsOf(many), traffic(mixed)]).toEqual([resultsOf(mixed), traffic(plain)]);
  expect([plain.summary.groups, plain.summary.downloads, plain.vehicles()[0].group]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

it("sums up by file and by group what downloads.csv lists", () => {
  const groupOf = new Map(mixed.vehicles().map(({ id, group }) => [id, group]));
  const rows = mixed.downloads().filter(({ measured }) => measured);
  const { downloads, files, groups } = mixed.summary;
  for (const [totals, own] of [
    [downloads, rows],
    [files[0], rows.filter(({ file }) => file === "map")],
    [groups.default, rows.filter(({ vehicle }) => groupOf.get(vehicle) === "default")],
  ]) {
    const times = own.flatMap(({ downloadTime }) => downloadTime ?? []);
    expect(totals).toMatchObject({
      wanted: own.length,
      verified: times.length,
      time: { mean: expect.closeTo(mean(times), 6) },
    });
  }
  expect(mixed.vehicles().find(({ id }) => id === "car-1")).toMatchObject({
    measured: false,
    blocks: 0,
    decodedAt: null,
  });
});

it("opens a link at the larger of its ends' ranges", async () => {
  const vehicles = [
    { id: "a", velocity: 10 },
    { id: "b", velocity: -10 },
  ];
  const scenario = {
    road: { length: 1000 },
    traffic: { vehicles },
    radio: { range: 20, packetRate: 1 },
    groups: { far: { ids: "a", range: 200 } },
    content: { size: 9 },
  };
  // They close at 20 m/s, and meet at 50 s.
  expect((await emulate(scenario)).contacts().find(({ a }) => a === "a" || a === "b")).toMatchObject({
    open: 40,
    close: 60,
  });
});

it("explains why a vehicle did not get a file, and lists a file's downloads", async () => {
  const { vehicle, rank } = mixed
    .downloads()
    .find(({ file, decodedAt, received }) => file === "film" && decodedAt === null && received > 0);
  const [{ whyNot }, { downloads }, { stdout }, { stderr }] = await Promise.all([
    json(["inspect", mixed.folder, vehicle]),
    json(["inspect", mixed.folder, "--file", "map", "--group", "bus"]),
    succeed(["inspect", mixed.folder]),
    twohop(["inspect", mixed.folder, "--file", "mop"]),
  ]);
  expect(whyNot.join()).toContain(`film: Only ${rank} of the 693 packets that it needs came before the vehicle left`);
  expect(downloads.filter(({ measured }) => measured)).toHaveLength(mixed.summary.groups.bus.vehicles);
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/^bus +epidemic[\s\S]*^news +300 B/m),
    expect.stringContaining('Did you mean "map"?'),
  ]);
});

it("gives a sweep tables by download, by file and by group", async () => {
  const { cwd } = await succeed(
    ["sweep", "s.json", "--vary", "groups.bus.share=0,0.5", "--replications", "2", "--out", "out"],
    { cwd: scratch({ "s.json": MIXED }) },
  );
  const [downloads, files, groups, results, vehicles] = ["downloads", "files", "groups", "results", "vehicles"].map(
    (name) => tableOf(cwd, "out", `${name}.csv`),
  );
  const shared = (rows) => rows.filter((row) => row["groups.bus.share"] === 0.5);
  const share = (rows) => expect.closeTo(mean(rows.map(({ decodedAt }) => Number(decodedAt !== ""))), 9);
  const own = shared(downloads);
  const buses = new Set(
    shared(vehicles).flatMap(({ id, group, replication }) => (group === "bus" ? `${replication} ${id}` : [])),
  );
  const ofBuses = own.filter(({ vehicle, replication }) => buses.has(`${replication} ${vehicle}`));
  expect(results[1]).toMatchObject({ "downloads.decoded": share(own), "group.bus.decoded": share(ofBuses) });
  expect(shared(files)[1]).toMatchObject({ file: "news", decoded: share(own.filter(({ file }) => file === "news")) });
  expect(shared(groups)[0]).toMatchObject({ group: "bus", wanted: ofBuses.length });
});

it.each([
  [{ groups: { a: { share: 0.7 }, b: { share: "40%" } } }, "the shares come to 110%"],
  [{ groups: { a: { ids: ["cab*"] } } }, 'groups.a.ids[0]: "cab*" matches no vehicle'],
  [{ groups: { default: { buffer: 20 } } }, "20 B is smaller than a packet"],
  [{ groups: { default: { wants: ["mop"] } }, content: MIXED.content }, 'no file is called "mop". Did you mean "map"?'],
  [{ content: { files: [{ size: 9, source: "cra-1" }] } }, '"cra-1" is no node or group of the run'],
  [{ content: { files: [{ size: 9, for: "infostation-0" }] } }, "with no source every infostation has the file"],
])("names the mistake in %j before the run", async (keys, message) => {
  await expect(run({ ...SMALL, ...keys }, { out: join(scratch(), "out") })).rejects.toThrow(message);
});
