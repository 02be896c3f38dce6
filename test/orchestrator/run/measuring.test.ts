// What the results cover.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readRun } from "../../../index.js";
import { tableOf } from "../../support/traces.js";
import { emulate, json, scratch, succeed, twohop } from "../../support/twohop.js";

const VISITS = `export default { name: "count",
  vehicle: (node) => ({ onLinkUp: (link) => link.peer.kind === "infostation" && node.count("visits") }),
  infostation: (node) => ({ onLinkUp() { node.count("visits"); node.observe("when", node.time); } }) };`;
const CONTACTS = tableOf(
  [
    ["S", "a", 0, 5],
    ["S", "b", 10, 15],
    ["S", "a", 20, 25],
    ["S", "c", 30, 35],
  ],
  "a,b,start,end",
);
const ON_CONTACTS = { traffic: { trace: "c.csv" }, road: { infostations: ["S"] } };
const FILES = { "c.csv": CONTACTS, "count.ts": VISITS };

async function outputOf(scenario, files = FILES) {
  const cwd = scratch({ "s.json": scenario, ...files });
  const result = await twohop(["run", "s.json", "--out", "out"], { cwd });
  return { ...result, run: result.code < 2 && readRun(join(cwd, "out")) };
}

it("says which vehicles a protocol's measures cover, at each end of one event", async () => {
  const road = { length: 1000, infostations: [500] };
  const { run, stdout } = await outputOf({ duration: 60, road, content: { size: 2000 }, protocol: "count.ts" });
  // Every vehicle passes the infostation once.
  const all = run.vehicles().length;
  const measured = run.vehicles().filter(({ enter }) => enter >= 0 && enter < 60).length;
  expect(measured).toBeLessThan(all);
  expect(run.summary.metrics.visits).toMatchObject({
    total: measured,
    allVehicles: { total: all, count: all },
    infostations: { total: all },
  });
  expect(stdout).toContain(
    `of ${measured} measured vehicles; those at infostations cover all vehicles, measured or not`,
  );
  expect(stdout).toMatch(new RegExp(`delivered to ${all} vehicles over \\d+ links, measured or not`));
});

it("counts a protocol's measures from measure.from, at vehicles and at infostations", async () => {
  const { run, stdout } = await outputOf({ ...ON_CONTACTS, protocol: "count.ts", measure: { from: "20 s" } });
  expect(run.summary.metrics).toMatchObject({
    visits: { total: 2, count: 3, infostations: { total: 2 } },
    when: { infostations: { mean: 25, count: 2 } },
  });
  expect([run.vehicles().map((row) => row["metric.visits"]), stdout]).toEqual([
    [1, 0, 1],
    expect.stringContaining("from 20 s on"),
  ]);
});

it("counts the downloads that begin from measure.from, in a run and in a sweep", async () => {
  const files = [
    { id: "early", size: 2000, at: 1 },
    { id: "late", size: 3000, at: 18, for: ["a", "b"] },
  ];
  const scenario = { ...ON_CONTACTS, protocol: "cartorrent", content: { files }, measure: { from: 18 } };
  const { run, cwd } = await outputOf(scenario);
  // Of the late file, a gets its 3 blocks, and b has had its only link.
  expect(run.summary.downloads).toMatchObject({ wanted: 2, decoded: 1, received: 3, rank: 3 });
  expect(run.summary.vehicles).toMatchObject({ measured: 2, decoded: 1, startedEarlier: 1 });
  expect([run.summary.packets.innovative, run.summary.packets.redundant]).toEqual([3 * 2 + 3, 0]);
  expect(run.downloads().map(({ file, measured }) => (file === "late") === measured)).toEqual(Array(5).fill(true));
  const { points } = await json(["sweep", "s.json", "--vary", "measure.from=0,18", "--replications", "1"], { cwd });
  expect(points.map((point) => point["downloads.decoded"].mean)).toEqual([4 / 5, 1 / 2]);
});

it("measures the arrivals from measure.from on a highway, and says when that leaves none", async () => {
  const highway = { duration: 100, road: { length: 300 }, content: { size: 2000 } };
  const run = await emulate({ ...highway, measure: { from: 40 } });
  expect(run.vehicles().filter(({ enter, measured }) => measured !== (enter >= 40 && enter < 100))).toEqual([]);
  const [refused, warned] = await Promise.all(
    [highway, ON_CONTACTS].map((keys) => outputOf({ ...keys, measure: { from: 100 } })),
  );
  expect([refused.code, refused.stderr]).toEqual([
    2,
    expect.stringContaining("measure.from: must be before the duration"),
  ]);
  expect([warned.code, warned.stderr]).toEqual([
    0,
    expect.stringContaining("No download begins at or after measure.from"),
  ]);
});

it("leaves out a message whose source has left, and says so", async () => {
  // a leaves at 50 s, and the others at 200 s.
  const vehicles = [
    ["a", 20],
    ["b", 5],
    ["c", 5],
  ].map(([id, velocity]) => ({ id, velocity }));
  const files = [
    { id: "gone", source: "a", for: "b", at: 100 },
    { id: "group-gone", source: "fast", for: "b", at: 100 },
    { id: "one-is-there", source: ["a", "c"], for: "b", at: 100 },
    { id: "addressee-gone", source: "c", for: "a", at: 100 },
    { id: "after-the-end", source: "c", for: "b", at: 300 },
  ].map((file) => ({ ...file, size: 1000 }));
  const { run, stderr } = await outputOf({
    ...{ road: { length: 1000, infostations: [] }, traffic: { vehicles }, protocol: "epidemic" },
    ...{ groups: { fast: { ids: "a" } }, content: { files } },
  });
  expect(run.downloads().map(({ file, verified }) => [file, verified])).toEqual([
    ["addressee-gone", false],
    ["one-is-there", true],
  ]);
  expect(stderr).toMatch(/3 messages are never made.*: gone, group-gone, after-the-end/);
});

it("fails with a clear message where a protocol's total is too large for a number", async () => {
  const huge = "export default { name: 'x', vehicle: (node) => ({ onLeave: () => node.observe('x', 1e308) }) };";
  const { code, stderr, run, cwd } = await outputOf({ ...ON_CONTACTS, protocol: "x.ts" }, { ...FILES, "x.ts": huge });
  expect([code, run.summary.status, stderr]).toEqual([
    1,
    "failed",
    expect.stringContaining('measure "x" is beyond 1e308'),
  ]);
  expect(stderr).not.toMatch(/^ +at /m);
  await Promise.all([succeed(["inspect", "out"], { cwd }), succeed(["report", "out"], { cwd })]);
});

it("sweeps and draws a measure whose name is long, and whose values are near the largest number", async () => {
  const name = "ж".repeat(45);
  const body = `node.id === "a" && node.observe("${name}", (1 + node.random() / 2) * 1e308)`;
  const cwd = scratch({
    ...FILES,
    "s.json": ON_CONTACTS,
    "p.ts": `export default { name: "n", vehicle: (node) => ({ onLeave: () => ${body} }) };`,
  });
  const flags = ["--protocol", "p.ts", "--vary", "radio.packetRate=1,2", "--replications", "2", "--figures", "figures"];
  const { points } = await json(["sweep", "s.json", ...flags], { cwd });
  expect(points[0][`metric.${name}`].mean).toBeGreaterThan(1e308);
  expect(readdirSync(join(cwd, "figures")).filter((file) => file.startsWith("metric."))).toHaveLength(2);
});

it("refuses content that padding makes enormous, unless there are no payloads", async () => {
  const scenario = { ...ON_CONTACTS, content: { files: { count: 5000, size: 1 }, blockSize: "1 MiB" } };
  const { code, stderr, cwd } = await outputOf(scenario);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/content.blockSize: the 5,000 files .* take 4.9 GiB/)]);
  await succeed(["run", "s.json", "--no-payload"], { cwd });
});
