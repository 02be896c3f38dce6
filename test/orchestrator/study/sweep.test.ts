import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { readSweep, sweep } from "../../../index.js";
import { alive, childrenOf } from "../../support/processes.js";
import { SMALL } from "../../support/scenarios.js";
import { emulate, eventually, json, scratch, succeed, twohop } from "../../support/twohop.js";

const project = () => scratch({ "s.json": SMALL });
const text = (...path) => readFileSync(join(...path), "utf8");
const rowsOf = (...path) => parse(text(...path), { columns: true, cast: true });
const stored = (cwd) =>
  existsSync(join(cwd, "out/replications"))
    ? readdirSync(join(cwd, "out/replications")).filter((name) => name.endsWith(".json"))
    : [];

it("runs a full grid, whose points share seeds and agree with single runs", async () => {
  const cwd = project();
  const vary = ["--vary", "radio.range=0.1km,0.2km", "--vary", "content.code=uniform,lt"];
  const { stdout } = await succeed(["sweep", "s.json", ...vary, "--replications", "2", "--seed", "7", "--out", "out"], {
    cwd,
  });
  const rows = rowsOf(cwd, "out/results.csv");
  expect(rows.map((row) => [row["radio.range"], row["content.code"]])).toEqual([
    [100, "uniform"],
    [100, "lt"],
    [200, "uniform"],
    [200, "lt"],
  ]);
  expect(new Set(rows.map(({ vehicles }) => vehicles)).size).toBe(1);
  expect(rowsOf(cwd, "out/replications.csv").map(({ seed }) => seed)).toEqual([7, 8, 7, 8, 7, 8, 7, 8]);

  const singles = [await emulate(SMALL, ["--seed", "7"]), await emulate(SMALL, ["--seed", "8"])];
  const cars = singles.flatMap((run) => run.vehicles().filter(({ measured }) => measured));
  const finished = cars.filter(({ decodedAt }) => decodedAt !== null);
  const mean = (rows, key) => rows.reduce((sum, row) => sum + row[key], 0) / rows.length;
  expect(rows[0]).toMatchObject({
    vehicles: cars.length,
    unfinished: cars.length - finished.length,
    throughput: expect.closeTo(mean(cars, "throughput"), 9),
    downloadTime: expect.closeTo(mean(finished, "downloadTime"), 6),
    predictedThroughput: singles[0].summary.prediction.throughput,
  });
  expect(rows[0].throughputLow).toBeLessThan(rows[0].throughput);
  expect(stdout).toMatch(/never .* predicted/);
});

it("counts the vehicles that never finish", async () => {
  const out = join(scratch(), "out");
  const { points } = await sweep(SMALL, { vary: { "content.size": [13, "100 kB"] }, replications: 2, out });
  expect(points.map(({ unfinished, vehicles }) => unfinished / vehicles)).toEqual([0, 1]);
  expect(points[1].downloadTime).toEqual({ mean: null, low: null, high: null });
  expect(readSweep(out).points).toEqual(points);
});

const LONGER = [
  "sweep",
  "s.json",
  "--vary",
  "traffic.rate=0.05,0.1",
  "--set",
  "duration=1200",
  "--replications",
  "8",
  "--out",
  "out",
];

it.each(["SIGKILL", "SIGINT"])("gives the same results when it is ended by %s and resumed", async (signal) => {
  const [whole, cwd, temporary] = [project(), project(), scratch()];
  await succeed([...LONGER, "--processes", "1"], { cwd: whole });
  const running = twohop([...LONGER, "--processes", "2"], { cwd, env: { TMPDIR: temporary } });
  const runners = await eventually(() => stored(cwd).length > 0 && childrenOf(running.child.pid));
  const family = [...runners, ...runners.flatMap(childrenOf)];
  running.child.kill(signal);
  const { code, stderr } = await running;
  if (signal === "SIGINT")
    expect([code, stderr]).toEqual([130, expect.stringContaining("The same command runs the rest")]);
  await eventually(() => alive(family).length === 0);
  expect([existsSync(join(cwd, "out/results.csv")), readdirSync(temporary)]).toEqual([false, []]);

  const [kept] = stored(cwd);
  const written = () => statSync(join(cwd, "out/replications", kept)).mtimeMs;
  const before = written();
  writeFileSync(join(cwd, "out/replications/2-8.json"), "");
  await succeed(LONGER, { cwd });
  expect(written()).toBe(before);
  for (const name of ["results.csv", "replications.csv"]) expect(text(cwd, "out", name)).toBe(text(whole, "out", name));
});

it("finds its own folder again, adds replications to it, and never mixes two sweeps", async () => {
  const cwd = scratch({ "s.json": { ...SMALL, content: { file: "data", blockSize: 1 } }, data: "one" });
  const { folder } = await json(["sweep", "s.json", "--replications", "1"], { cwd });
  expect(await json(["sweep", "s.json", "--replications", "2"], { cwd })).toMatchObject({
    folder,
    points: [{ replications: 2 }],
  });
  writeFileSync(join(cwd, "data"), "two");
  const { code, stderr } = await twohop(["sweep", "s.json", "--out", folder], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining("holds another sweep")]);
});

it.each([
  [["--vary", "radio.rnage=1,2"], 'Did you mean "range"?'],
  [["--vary", "radio.range=100,-1"], "--vary radio.range=100,-1: radio.range: must be above 0"],
  [["--vary", "protocol=two-hop,nonsense"], 'no protocol is called "nonsense"'],
  [["--protocol", "epidemic", "--vary", "protocol.options.hopLimit=2,-1"], "hopLimit: must be at least 0"],
  [["--vary", "seed=1..200", "--vary", "radio.range=1..200"], "the grid has 40000 points"],
  [["--shard", "0/3"], "with I from 1 to N"],
  [["--vary", "seed="], "needs a list of values"],
  [["--replications", "0"], "replications: must be a whole number from 1"],
])("refuses %j before it runs anything", async (flags, message) => {
  const { code, stderr, cwd } = await twohop(["sweep", "s.json", ...flags], { cwd: project() });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(readdirSync(cwd)).toEqual(["s.json"]);
});

it("compares protocols on the same traffic, with paired differences from the first", async () => {
  const cwd = project();
  const protocols =
    "two-hop,direct,{name: two-hop, options: {stopWhenDecoded: true}},{name: two-hop, options: {stopWhenDecoded: false}}";
  const { stdout } = await succeed(
    ["compare", "s.json", "--protocols", protocols, "--replications", "3", "--out", "out"],
    { cwd },
  );
  const [base, direct, stopping, same] = rowsOf(cwd, "out/results.csv");
  expect(stopping.protocol).toBe("two-hop stopWhenDecoded");
  expect(new Set([base, direct, stopping].map(({ vehicles }) => vehicles)).size).toBe(1);
  expect(direct.throughputDifference).toBeCloseTo(direct.throughput - base.throughput, 9);
  expect([same.throughputDifferenceLow, same.throughputDifferenceHigh, base.throughputDifference]).toEqual([0, 0, ""]);
  expect(stopping.wasted).toBeLessThan(base.wasted / 2);
  expect([base.controlOverhead, stopping.controlOverhead > 0]).toEqual([0, true]);
  expect(stdout).toContain("Differences from two-hop");
  expect((await twohop(["compare", "s.json", "--protocols", "direct,direct"], { cwd })).code).toBe(2);
});

it("gives the same results from shards that run side by side", async () => {
  const [whole, cwd] = [project(), project()];
  const args = [
    "sweep",
    "s.json",
    "--vary",
    "traffic.rate=0.05,0.1",
    "--replications",
    "4",
    "--processes",
    "1",
    "--out",
    "out",
  ];
  await succeed(args, { cwd: whole });
  await Promise.all(["1/3", "3/3"].map((shard) => succeed([...args, "--shard", shard], { cwd })));
  expect([stored(cwd).length, existsSync(join(cwd, "out/results.csv"))]).toEqual([5, false]);
  await succeed(args, { cwd });
  expect(text(cwd, "out/results.csv")).toBe(text(whole, "out/results.csv"));
});
