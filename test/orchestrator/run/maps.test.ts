// Runs on maps, with real processes and sockets.
import { readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { readRun } from "../../../index.js";
import { osmPbf } from "../../support/maps.js";
import { emulate, json, resultsOf, scratch, succeed } from "../../support/twohop.js";

const NODES = { 1: [11, 49], 2: [11.004, 49], 3: [11.004, 49.003], 4: [11, 49.003] };
const FILES = {
  "town.osm.pbf": osmPbf(NODES, [[[1, 2, 3, 4, 1], { highway: "residential" }]]),
  "line.wkt": "LINESTRING (11.001 49, 11.003 49.003)",
};
const TOWN = {
  duration: 90,
  map: { roads: "town.osm.pbf" },
  traffic: { count: 6, movement: { speed: [5, 15] } },
  groups: { bus: { count: 2, movement: { model: "route", stops: "line.wkt", pause: 10 } } },
  infostations: { at: { count: 2 } },
  radio: { range: 80, packetRate: 10 },
  content: { size: "20 KiB" },
};

it("runs a town on any number of processes, and repeats it from its folder alone", async () => {
  const [run, alone] = await Promise.all(["3", "1"].map((count) => emulate(TOWN, ["--processes", count], FILES)));
  expect(resultsOf(run)).toEqual(resultsOf(alone));
  expect(run.summary.vehicles.verified).toBeGreaterThan(3);
  const tracks = parse(readFileSync(join(run.folder, "tracks.csv")), { columns: true });
  expect(new Set(tracks.map(({ id }) => id.split("-")[0]))).toEqual(new Set(["car", "bus", "infostation"]));

  const cwd = scratch();
  renameSync(run.folder, join(cwd, "moved"));
  for (const name of Object.keys(FILES)) rmSync(join(run.folder, "..", name));
  await succeed(["run", "moved/scenario.yaml", "--out", "again"], { cwd });
  expect(resultsOf(readRun(join(cwd, "again")))).toEqual(resultsOf(alone));

  await succeed(["report", "moved", "--figures", "figures"], { cwd });
  for (const name of ["moved/report.html", "figures/contacts.svg"])
    expect(readFileSync(join(cwd, name), "utf8")).toContain("OpenStreetMap contributors");
  expect((await succeed(["inspect", "moved", "bus-1"], { cwd })).stdout).toContain("bus-1");
});

it("gives each replication its own movement, which the compared protocols share", async () => {
  const cwd = scratch({ ...FILES, "s.json": TOWN });
  const flags = ["--protocols", "two-hop,direct", "--replications", "3", "--no-payload", "--out", "out"];
  await succeed(["compare", "s.json", ...flags], { cwd });
  const stored = (point, number) => readFileSync(join(cwd, `out/replications/${point}-${number}.csv`));
  const speedsOf = (point) =>
    [1, 2, 3]
      .map((number) => parse(stored(point, number), { columns: true }).map(({ velocity }) => velocity))
      .map(String);
  expect(speedsOf(2)).toEqual(speedsOf(1));
  expect(new Set(speedsOf(1)).size).toBe(3);
});

it("writes a town that runs at once, and describes its map and its movement", async () => {
  const { cwd } = await succeed(["new", "scenario", "my town", "--town"]);
  const [summary, movement, { map }] = await Promise.all([
    json(["run", "my town.yaml", "--set", "duration=1min"], { cwd }),
    json(["trace", "my town.yaml", "--set", "duration=1min"], { cwd }),
    json(["trace", "my town-map/roads.wkt"], { cwd }),
  ]);
  expect([movement.map, movement.contacts, movement.warnings]).toEqual([map, summary.links.total, []]);
  expect(movement.groups).toEqual([
    { name: "car", count: 60, model: "shortest-path" },
    { name: "bus", count: 4, model: "route" },
  ]);
});
