// What The ONE's settings become, and what is refused.
import { join } from "node:path";
import { expect, it } from "vitest";
import { loadScenario } from "../../../src/scenario/loading/load.js";
import { readScenario } from "../../../src/scenario/loading/source.js";
import { gridOf, listedPointsOf } from "../../../src/study/grid.js";
import { SETTINGS } from "../../support/one-settings.js";
import { ROOT, scratch } from "../../support/twohop.js";

const FILES = {
  "default_settings.txt": SETTINGS,
  "data/roads.wkt": "LINESTRING (1000 500, 1080 500, 1080 560)",
  "data/stops.wkt": "LINESTRING (1000 500, 1080 560)",
  "contacts.txt": "1 CONN 0 1 up\n",
};
const sourceOf = (text, run) => readScenario(join(scratch({ ...FILES, "s.txt": text }), "s.txt"), run);
const load = (text, ...overrides) => loadScenario(sourceOf(text), overrides);
const protocol = (value) => ({ path: ["protocol"], value, origin: "--protocol" });
const MAP = "MapBasedMovement.nrofMapFiles = 1\nMapBasedMovement.mapFile1 = data\\\\roads.wkt\n";

it.each(["field", "town", "sinks", "city"])("reads the settings of %s as the scenario beside them", (name) => {
  const [settings, scenario] = ["txt", "yaml"].map((ending) =>
    loadScenario(readScenario(join(ROOT, "scenarios/one", `${name}.${ending}`))),
  );
  expect([JSON.stringify(settings.scenario), settings.warnings]).toEqual([JSON.stringify(scenario.scenario), []]);
});

it("lays later files and lines over earlier ones, and a group's own settings over those of all", () => {
  const folder = scratch({
    ...FILES,
    "a.txt":
      "Group.bufferSize = 1M\nGroup2.bufferSize = 3k\nScenario.endTime = 7\nScenario.endTime = 1.5k  \nGroup1.msgTtl = 9",
    "b.txt": "Group.bufferSize : 2kiB\r\nGroup1.msgTtl =\r\nGroup.msgTtl 3\r\n",
  });
  const { duration, groups, content, radio } = loadScenario(
    readScenario(["a.txt", "b.txt"].map((name) => join(folder, name))),
  ).scenario;
  expect([duration, groups.p.buffer.size, groups.c.buffer.size, radio.bitRate]).toEqual([1500, 2048, 3000, 8000]);
  expect(content.messages).toMatchObject([{ every: [5, 9], size: [500, 1000], ttl: 180 }]);
});

it("names the hosts of a range by their groups, or one by one", () => {
  const { content, groups } = load("Group2.groupID = p\nEvents1.hosts = 1, 4\nEvents1.tohosts = 0, 0").scenario;
  expect(Object.keys(groups)).toEqual(["Group1-p", "Group2-p"]);
  expect(content.messages).toMatchObject([{ from: ["p1", "Group2-p"], to: ["p0"] }]);
});

// The map's north-west corner is (1000, 560), and The ONE's y grows southwards from there.
it("puts fixed nodes and the open field where The ONE has them on its mirrored map", () => {
  const { map, groups } = load(`${MAP}Scenario.nrofHostGroups = 3
    Group1.movementModel = MapRouteMovement
    Group1.routeFile = data/stops.wkt
    Group1.routeType = 2
    Group1.routeFirstStop = 1
    Group3.groupID = s
    Group3.movementModel = StationaryMovement
    Group3.nodeLocation = 80, 60`).scenario;
  expect([map.corner, map.size, groups.s.movement.at]).toEqual([
    [1000, 480],
    [100, 80],
    [1080, 500],
  ]);
  expect(groups.p.movement).toMatchObject({ model: "route", type: "back-and-forth", firstStop: 2 });
});

it("gives a built-in router the options of the settings, whether they or --protocol name it", () => {
  const options = "SprayAndWaitRouter.nrofCopies = 9\nSprayAndWaitRouter.binaryMode = FALSE\nGroup.sendQueue = 2\n";
  const expected = { name: "spray-and-wait", options: { queue: "oldest", copies: 9, binary: false } };
  expect(load(`${options}Group.router = SprayAndWaitRouter`).scenario.protocol).toEqual(expected);
  expect(load(`${options}Group.router = MyRouter`, protocol("spray-and-wait")).scenario.protocol).toEqual(expected);
  expect(load("Group.router = MyRouter", protocol("two-hop")).scenario.protocol).toEqual({
    name: "two-hop",
    options: {},
  });
});

const LISTS = `Scenario.name = %%Group.router%%_%%Group.bufferSize%%
  Group.router = [EpidemicRouter; ProphetRouter]
  Group.bufferSize = [1k; 2k; 3k;]
  MovementModel.rngSeed = [7; 8; 9; 10]
  GUI.size = [1; 2; 3; 4; 5]`;

it("makes a point of each run that the lists give, and replications of a list of seeds", () => {
  const source = sourceOf(LISTS);
  expect(listedPointsOf(source, [], [])).toMatchObject({ keys: ["Group.router", "Group.bufferSize"], replications: 4 });
  const points = gridOf(source, [], []).map(({ labels, loaded: { scenario } }) => [
    labels[1],
    scenario.reports.name,
    scenario.seed,
  ]);
  expect(points).toEqual([
    [1000, "EpidemicRouter_1k", 7],
    [2000, "ProphetRouter_2k", 7],
    [3000, "EpidemicRouter_3k", 7],
    [1000, "ProphetRouter_1k", 7],
    [2000, "EpidemicRouter_2k", 7],
    [3000, "ProphetRouter_3k", 7],
  ]);
});

it("takes one run of the lists, and says so unless it was chosen", () => {
  const [first, fourth] = [undefined, 4].map((run) => loadScenario(sourceOf(LISTS, run)));
  expect([first.scenario.reports.name, first.warnings]).toEqual([
    "EpidemicRouter_1k",
    [expect.stringContaining("--run N")],
  ]);
  expect([fourth.scenario.reports.name, fourth.scenario.seed, fourth.warnings]).toEqual(["ProphetRouter_1k", 10, []]);
});

it.each([
  ["Group.router = MyRouter", /s\.txt:1: Group\.router: twohop has no router MyRouter\. .* Pass --protocol/],
  ["Group2.router = ProphetRouter", /s\.txt:1: Group2\.router: .* would not relay for each other/],
  [
    "#\nGroup2.movementModel = BusMovement",
    /s\.txt:2: Group2\.movementModel: twohop has no movement model BusMovement/,
  ],
  [
    "Group.initialEnergy = 9\nGroup1.nrofApplications = 1",
    /:1: Group\.initialEnergy: .* energy\n.*:2: Group1\.nrofApplications/,
  ],
  ["Group.net.scanInterval = 30", /Group\.net\.scanInterval: twohop has no scanning/],
  ["bt.type = InterferenceLimitedInterface", /bt\.type: twohop has no interface/],
  ["Events1.class = MessageBurstGenerator", /Events1\.class: twohop has no generator/],
  ["Events1.hosts = 0, 5", /Events1\.hosts: names hosts up to 4, but the last host is 3/],
  ["Group1.msgTtl = 5", /Events1\.hosts: its sources in Group1 and Group2 differ in msgTtl/],
  ["Scenario.endTime = 50 # seconds", /Scenario\.endTime: .* A comment needs a line of its own/],
  ["Group.speed = 9, 2", /s\.txt:1: Group\.speed: groups\.p\.movement\.speed: must be \[min, max\]/],
  ["Group.movementModel = MapBasedMovement", /the setting MapBasedMovement\.nrofMapFiles is missing/],
  [
    `Group.movementModel = MapBasedMovement\n${MAP.replace("\\\\", "\\")}`,
    /s\.txt:3: .* Java takes a single backslash/,
  ],
  [
    "Events.nrof = 2\nEvents2.filePath = contacts.txt",
    /Scenario\.simulateConnections: twohop cannot mix links by range/,
  ],
  ["Scenario.simulateConnections = false", /there would be no link/],
])("refuses %j with its place and cause", (text, cause) => {
  expect(() => load(text)).toThrow(cause);
});

it.each([
  ["GUI.UnderlayImage.fileName = no.png\nGroup7.router = MyRouter\nGroup.net.scanInterval = 0", []],
  [
    "Group1.selfishness = 0.5\nbt.power = 1",
    [/s\.txt:1: these settings have no effect.*: Group1\.selfishness, bt\.power/],
  ],
  ["Report.nrofReports = 3\nReport.report2 = A\nReport.report3 = B", [/s\.txt:2: .* does not write A, B\./]],
  [
    "Report.nrofReports = 2\nReport.report1 = MessageStatsReport\nReport.report2 = A\nReport.interval = 60",
    [/s\.txt:2: .* does not write MessageStatsReport at intervals, A\./],
  ],
  ["\ufeffScenario.endTime = 50\nGroup.speed = 1, 2", [/s\.txt:1: this setting is lost/]],
])("warns of just what it passes over in %j", (text, warnings) => {
  expect(load(text).warnings).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)));
});

it("limits MaxProp's table only where the settings ask for that", () => {
  const sizeOf = (text) => load(`Group.router = MaxPropRouter\n${text}`).scenario.protocol.options.tableSize;
  expect(["", "MaxPropRouter.probSetMaxSize = 20"].map(sizeOf)).toEqual([undefined, 19]);
});

it("takes messages and buffers of any size", () => {
  const sizes = ["Events1.size = 200M", "Events1.size = 20\nGroup.bufferSize = 100"];
  expect(sizes.map((text) => load(text).scenario.content.messages[0].size)).toEqual([2e8, 20]);
});

it("still reads a scenario whose file ends in .txt", () => {
  expect(load("duration: 7\nprotocol: { name: direct }").scenario.duration).toBe(7);
});
