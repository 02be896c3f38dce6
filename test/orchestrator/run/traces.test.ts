import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { tracksOf } from "../../../src/results/folder/read-run.js";
import { SMALL } from "../../support/scenarios.js";
import { fcdOf, PASSING, tableOf } from "../../support/traces.js";
import { emulate, json, logOf, resultsOf, scratch, succeed, twohop } from "../../support/twohop.js";

const PASS = {
  road: { infostations: [[950.5, 0.25]] },
  traffic: { trace: "t" },
  radio: { range: 100 },
  content: { size: 80, blockSize: 1 },
};

it("runs on a trace, with the same bytes from any form of it", async () => {
  const run = await emulate(PASS, [], { t: fcdOf(PASSING) });
  // a is within range of the infostation for 5 s, and b from 13 s to 18.3 s.
  expect(run.contacts()).toMatchObject([
    { a: "infostation-0", b: "a", open: 0, close: 5, aToB: 250 },
    { a: "a", b: "b", open: 8.5, close: 12.5, aToB: 100, bToA: 0 },
    { a: "infostation-0", b: "b", open: 13, aToB: 266 },
  ]);
  expect(run.vehicles()).toMatchObject([
    { velocity: 10, verified: true, fromRamp: 0 },
    { velocity: 30, verified: true },
  ]);
  expect(tracksOf(run)).toContainEqual({ id: "b", start: 0, end: 20, x0: 1420.5, y0: 60.25, x1: 820.5, y1: 60.25 });
  const { "trace.json": _, ...results } = resultsOf(run);
  expect(resultsOf(await emulate(PASS, [], { t: tableOf(PASSING.toReversed()) }))).toMatchObject(results);
  expect((await succeed(["inspect", run.folder, "b"])).stdout).toMatch(/b decoded at 11.\d+ s: a download time/);
});

it("tells a protocol its position, and lets a node of the trace be an infostation", async () => {
  const protocol =
    'export default { name: "p", vehicle: (node) => ({ onLinkUp() { node.log("at", node.position); } }) };';
  const scenario = { ...PASS, road: { infostations: ["a"] }, protocol: "p.js" };
  for (const processes of ["1", "per-node"]) {
    const run = await emulate(scenario, ["--processes", processes], { t: tableOf(PASSING), "p.js": protocol });
    expect(await logOf(run, "b")).toContainEqual({
      t: 8.5,
      event: "log",
      name: "at",
      details: { x: 1165.5, y: 60.25 },
    });
    expect(run.vehicles()).toMatchObject([{ id: "b", fromInfostations: 200 }]);
  }
});

it("runs the bundled town, the same on any number of processes", async () => {
  const on = (processes) =>
    emulate("town", ["--processes", processes, "--set", "radio.bitRate=300kb/s", "--set", "content.size=300KiB"]);
  const run = await on("1");
  expect(run.summary.vehicles.verified).toBeGreaterThan(20);
  expect(resultsOf(await on("3"))).toEqual(resultsOf(run));
});

it("exports a run's contacts for The ONE, and replays them", async () => {
  const run = await emulate(SMALL);
  const { cwd } = await succeed(["export", run.folder, "--out", "contacts.txt"]);
  const text = readFileSync(join(cwd, "contacts.txt"), "utf8");
  const events = text
    .trim()
    .split("\n")
    .filter((line) => !line.startsWith("#"));
  expect(events.filter((line) => /^\d+(\.\d+)? CONN \d+ \d+ (up|down)$/.test(line))).toHaveLength(
    2 * run.contacts().length,
  );
  const replay = await emulate({ ...SMALL, road: {}, traffic: { trace: "t" } }, [], { t: text });
  const links = (one) =>
    one
      .contacts()
      .map(({ a, b, open, close, aToB, bToA }) => [[`${a} ${aToB}`, `${b} ${bToA}`].sort(), open, close].join())
      .sort();
  const outcomes = (one) =>
    Object.fromEntries(one.vehicles().map(({ id, rank, decodedAt }) => [id, [rank, decodedAt]]));
  expect([links(replay), outcomes(replay)]).toEqual([links(run), outcomes(run)]);
  expect((await twohop(["export", run.folder, "--out", "contacts.txt"], { cwd })).code).toBe(2);
});

it("shows how a file was read", async () => {
  const cwd = scratch({ t: tableOf(PASSING), "s.json": { ...PASS, road: { infostations: [[0, 0]] } } });
  expect(await json(["trace", "t"], { cwd })).toMatchObject({
    format: "table",
    nodes: 2,
    start: 0,
    end: 20,
    speed: { mean: 20, max: 30 },
    warnings: [],
  });
  expect((await succeed(["trace", "t", "--set", "traffic.trace.units=ft"], { cwd })).stdout).toMatch(
    /Speed +mean 6.1 m\/s/,
  );
  const warning = "No vehicle is ever within range of infostation-0";
  expect((await succeed(["trace", "s.json"], { cwd })).stdout).toContain(warning);
  expect((await succeed(["run", "s.json"], { cwd })).stderr).toContain(warning);
  const { code, stderr } = await twohop(["run", "s.json", "--set", "radio.window=approach"], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining("approach is for highways only")]);
});
