// What users' programs and stored results rely on. The lists and the fixtures may grow, and nothing may leave them.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import * as library from "../../index.js";
import * as protocolApi from "../../nodes/api/protocol.js";
import * as builtIns from "../../nodes/protocols/protocols.js";
import { emulate, execute, json, logOf, ROOT, scratch, succeed, twohop } from "../support/twohop.js";

it("exports these", () => {
  expect(Object.keys(library).sort()).toEqual([
    "optimize",
    "predict",
    "readRun",
    "readSweep",
    "run",
    "scriptLinks",
    "sweep",
  ]);
  expect(Object.keys(protocolApi).sort()).toEqual([
    "IdSet",
    "defineProtocol",
    "defineRouter",
    "extend",
    "withoutWires",
  ]);
  expect(Object.keys(builtIns).sort()).toEqual([
    "cartorrent",
    "direct",
    "epidemic",
    "firstContact",
    "maxProp",
    "networkCoding",
    "prophet",
    "prophetV2",
    "sprayAndWait",
    "twoHop",
  ]);
});

it("has the public types of the reports in api/", async () => {
  const { code, stderr } = await execute(process.execPath, [join(ROOT, "scripts/api-report.js")]);
  expect(code, stderr).toBe(0);
});

const STUDY =
  "figures fresh json open out payload processes queue replications report seed set shard timeout transport vary";
const FLAGS = {
  run: "figures hosts inspect-brk inspect-port json keep-files key listen log open out payload pcap processes protocol report run seed set timeout transport wait",
  inspect: "all file group json message packet",
  report: "figures json open",
  new: "json router town",
  predict: "failure json protocol seed set",
  optimize: "json",
  sweep: `${STUDY} protocol`,
  compare: `${STUDY} protocols`,
  check: "json payload protocol seed set timeout transport",
  validate: "figures json only open out payload processes quick report seed set timeout transport",
  trace: "activity format json set",
  export: "json out",
  convert: "json out protocol run seed set",
  worker: "processes queue",
  host: "connect json key listen wait",
  keys: "hosts json",
  serve: "",
};

it("has these commands", async () => {
  const commands = (await succeed(["--help"])).stdout.matchAll(/^ {2}twohop (\w+)/gm);
  expect([...commands].map(([, name]) => name)).toEqual(Object.keys(FLAGS));
});

it.each(Object.entries(FLAGS))("has these flags for %s", async (command, flags) => {
  const listed = (await succeed([command, "--help"])).stdout.matchAll(/^ {6}--(?!version)([\w-]+)/gm);
  expect([...listed].map(([, name]) => name).sort()).toEqual(flags.split(" ").filter(Boolean).sort());
});

function fixture(name) {
  const folder = join(scratch(), name);
  cpSync(join(ROOT, "test/fixtures/format-1", name), folder, { recursive: true });
  return folder;
}

it("opens a run of format 1, and repeats it from its scenario", async () => {
  const run = library.readRun(fixture("run"));
  // Each ramp has 10 slots, the two pass with 1 slot each way, and the far infostation has 5.
  expect(run.vehicles()).toMatchObject(
    Array(2).fill({ fromRamp: 10, fromVehicles: 1, fromInfostations: 5, verified: true }),
  );
  expect([run.contacts().length, (await logOf(run, "A/1")).filter(({ event }) => event === "packet").length]).toEqual([
    5, 16,
  ]);
  expect((await json(["inspect", run.folder, "--packet", "0"])).deliveries.map(({ to }) => to)).toEqual(["A/1", "b"]);
  await succeed(["report", run.folder]);
  expect((await emulate(join(run.folder, "scenario.yaml"))).vehicles()).toMatchObject(run.vehicles());
});

it("opens a run of format 1 whose trace is gone", async () => {
  const folder = fixture("trace-run");
  expect((await json(["inspect", folder, "mast"])).kind).toBe("infostation");
  await succeed(["report", folder]);
});

it("opens a sweep of format 1", async () => {
  const folder = fixture("sweep");
  const { missing, points } = library.readSweep(folder);
  expect([missing, points.map(({ throughput }) => throughput.mean)]).toEqual([0, [6 / 20, 12 / 20]]);
  await succeed(["report", folder]);
  expect(points).toMatchObject(Array(2).fill({ hasVehicleRows: false, downloadTimeMedian: { mean: null } }));
});

it("opens a comparison of format 1, reuses none of it, and replaces it with --fresh", async () => {
  const cwd = fixture("comparison");
  const command = ["compare", "s.json", "--protocols", "direct,./p.ts", "--replications", "2", "--out", "out"];
  const tableOf = () => parse(readFileSync(join(cwd, "out/results.csv")), { columns: true });
  const before = tableOf();
  const stored = library.readSweep(join(cwd, "out")).points[1];
  expect([stored.shareDecoded.mean, stored.downloadTime.mean, stored.throughput.mean]).toEqual(
    [before[1].shareDecoded, before[1].downloadTime, before[1].throughput].map(Number),
  );
  expect([stored.throughput.high, stored.differences.throughput.high]).toEqual(
    [before[1].throughputHigh, before[1].throughputDifferenceHigh].map(Number),
  );
  expect(stored).toMatchObject({ downloadTimeMedian: { mean: null }, decodedOnlyHere: null });
  await succeed(["report", "out"], { cwd });

  for (const flags of [[], ["--fresh", "--shard", "1/2"]]) {
    const { code, stderr } = await twohop([...command, ...flags], { cwd });
    expect([code, stderr, tableOf()]).toEqual([2, expect.stringContaining("was made by twohop 0.1.0"), before]);
  }
  const { points, reused } = await json([...command, "--fresh"], { cwd });
  expect([points[1], reused]).toMatchObject([{ hasVehicleRows: true, decodedOnlyBaseline: 0 }, 0]);
  const after = tableOf();
  expect(Object.keys(after[1]).slice(0, Object.keys(before[1]).length)).toEqual(Object.keys(before[1]));
  for (const column of ["shareDecoded", "downloadTime", "throughput", "throughputHigh", "throughputDifferenceHigh"])
    expect(after[1][column]).toBe(before[1][column]);
});

it.each([
  ["run", "summary.json"],
  ["sweep", "sweep.json"],
])("says that a %s of a newer format needs a newer twohop", async (name, file) => {
  const path = join(fixture(name), file);
  writeFileSync(path, readFileSync(path, "utf8").replace('"format": 1', '"format": 99'));
  const { code, stderr } = await twohop(["report", join(path, "..")]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("is of format 99, from a newer twohop")]);
});
