// Small invented files in the layouts of published data sets. Their answers are from a separate solver.
import { join } from "node:path";
import { expect, it } from "vitest";
import { movementOf, readWith } from "../../support/traces.js";
import { json, ROOT, scratch, succeed } from "../../support/twohop.js";

const field = (name) => join(ROOT, "test/fixtures/field", name);
const timesOf = ({ links, start }) =>
  links.map(([, , open, close]) => [open, close].map((time) => Math.round(10 * (time - start)) / 10));

it.each([
  ["b1.txt", "t-drive", 2, 900, []],
  ["b2.one", "one-movement", 2, 120, [], ["units", "degrees"]],
  ["l1.csv", "table", 2, 180, []],
  ["c1.csv", "table", 2, 86_520, []],
  ["c2.csv", "table", 2, 86_460, []],
  ["c3.csv", "table", 2, 60, [[25, 45]]],
  ["c4.csv", "table", 2, 60, [[25, 45]]],
  ["d1.csv", "table", 2, 10, [[8, 10]]],
  ["e1.one", "one-movement", 2, 60, [[20, 46.7]]],
  ["j3.csv", "table", 2, 10, [[8, 10]], ["columns.id", "trajectory_id"]],
  ["f1", "cabspotting", 2, 60, [[23.3, 46.7]]],
  ["f1", "table", 2, 60, [[23.3, 46.7]], ["columns", "{latitude: 1, longitude: 2, time: 4}"]],
  [
    "g1.dat",
    "haggle",
    3,
    300,
    [
      [0, 60],
      [30, 300],
      [200, 250],
    ],
  ],
  [
    "g2.dat",
    "sociopatterns",
    3,
    100,
    [
      [0, 40],
      [20, 40],
      [80, 100],
    ],
  ],
  ["h1.txt", "rome", 2, 60, [[37.3, 60]]],
  ["h2.movements", "bonnmotion", 2, 80, [[66.7, 80]]],
  ["h3.csv", "porto", 2, 30, [[23.3, 30]]],
  ["h4.csv", "pneuma", 2, 10, [[6, 10]]],
  ["i1.gpx", "gpx", 2, 60, [[36.9, 60]]],
  ["i2.plt", "geolife", 1, 10, []],
  ["i2.plt", "table", 1, 10, [], ["columns", "{id: none, latitude: 1, longitude: 2, date: 6, time: 7}"]],
  ["i3.tcl", "ns2", 2, 30, [[20, 30]]],
  ["j2.csv", "table", 2, 60, [[35.4, 60]]],
])("reads %s as %s", async (name, format, nodes, span, times, ...settings) => {
  const trace = await readWith(field(name), ...settings);
  expect([trace.format, trace.nodes, trace.end - trace.start, timesOf(trace)]).toEqual([format, nodes, span, times]);
  expect(timesOf(await readWith(field(name), ...settings, ["format", format]))).toEqual(times);
});

it("names vehicles after their files, counts the rows with no fix, and finds a speed", async () => {
  expect((await readWith(field("f1"))).links[0].slice(0, 2)).toEqual(["new_one", "new_two"]);
  expect((await readWith(field("l1.csv"))).warnings[0]).toContain("no fix, and is left out (4 times");
  expect((await readWith(field("i2.plt"))).speed.mean).toBeCloseTo(5.5, 1);
});

it.each([["b1.txt", ["columns", "{id: 1, time: 2, x: 3, y: 4}"]], ["b2.one"], ["b3.tcl"]])(
  "sees that %s is in degrees",
  async (name, ...settings) => {
    await expect(readWith(field(name), ...settings)).rejects.toThrow("look like degrees");
    expect((await readWith(field(name), ...settings, ["units", "degrees"])).links).toEqual([]);
  },
);

it("takes numbered columns from a scenario, and from the run's own", async () => {
  expect(timesOf(await movementOf(field("a1.yaml")))).toEqual([[7.5, 10]]);
  const { cwd } = await succeed(["run", field("a1.yaml"), "--out", "out"]);
  expect((await json(["trace", "out/scenario.yaml"], { cwd })).contacts).toBe(1);
});

it("runs and sweeps a trace with no scenario", async () => {
  const set = ["--set", `traffic.trace=${field("k1.csv")}`, "--no-payload", "--out", "out"];
  const { cwd, stderr } = await succeed(["run", ...set]);
  expect(stderr).not.toContain("no effect");
  expect((await succeed(["export", "out", "--out", "c.txt"], { cwd })).code).toBe(0);
  expect((await readWith(join(cwd, "c.txt"))).links).toEqual([["a", "b", 20, 40]]);
  expect((await json(["sweep", ...set, "--replications", "1"])).points[0].vehicles).toBe(2);
});

it("says what is amiss with a file of persons, a key of no effect, and an empty scenario", async () => {
  await expect(readWith(field("j1.xml"))).rejects.toThrow("it has persons or containers, and no vehicles");
  expect((await succeed(["run", field("k2.yaml")], { cwd: scratch() })).stderr).toContain(
    "k2.yaml:1:1: duration has no effect on a trace. traffic.trace.start, end and area cut one",
  );
  expect(
    (await succeed(["run", field("k3.yaml"), "--set", "duration=1", "--set", "road.length=100"])).stderr,
  ).toContain("k3.yaml is empty");
  expect((await readWith(field("g1.dat"), ["maxGap", 5])).warnings[0]).toBe(
    "traffic.trace.maxGap has no use in the format haggle",
  );
});
