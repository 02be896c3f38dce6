import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { loadScenario } from "../../../src/scenario/loading/load.js";
import { parseOverride } from "../../../src/scenario/loading/overrides.js";
import { readScenario } from "../../../src/scenario/loading/source.js";
import { readSites } from "../../../src/scenario/sites/sites.js";
import { saved, saving } from "../../support/savings.js";
import { input, movementOf, PASSING, tableOf } from "../../support/traces.js";
import { scratch } from "../../support/twohop.js";

const fileOf = (text) => join(scratch({ sites: text }), "sites");
const read = (text, isHighway = false) =>
  readSites(fileOf(text), isHighway).sites.map(({ origin: _, ...site }) => site);
const load = (keys, ...settings) =>
  loadScenario(
    readScenario(keys),
    settings.map((setting) => parseOverride(setting, "--set")),
  );
const point = (coordinates, properties = {}) => ({
  type: "Feature",
  properties,
  geometry: { type: "Point", coordinates },
});
const collection = (features, more) => JSON.stringify({ type: "FeatureCollection", ...more, features });

it.each([
  ["infostations", "at"],
  ["road", "infostations"],
])("places infostations from a file in %s.%s", async (section, key) => {
  const { links } = await movementOf({
    traffic: { trace: input("k.csv") },
    [section]: { [key]: input("k-sites.csv") },
  });
  // The bus drives 746.3 m in 60 s. Each site is 55.6 m off its way and 149.3 m from one end, so it reaches 192.1 m along it.
  expect(links).toEqual([
    ["north", "bus", 0, expect.closeTo(27.45, 1)],
    ["south", "bus", expect.closeTo(32.55, 1), 60],
  ]);
});

it.each([
  ["a table", "name,lat,lng,radius (km)\nA,48.5,9.25,0.3"],
  ["a table of x and y in degrees", "id,x (deg),y (deg),range\nA,9.25,48.5,300"],
  ["a table with units", "id,Latitude (°N),Longitude (decimal degrees),range\nA,48.5,9.25,300"],
  ["stops of GTFS", "stop_id,stop_name,stop_lat,stop_lon,range\nA,Market,48.5,9.25,300 m"],
  ["GeoJSON", collection([point([9.25, 48.5, 400], { Name: "A", range: 300 })])],
  ["one feature", JSON.stringify({ ...point([9.25, 48.5], { range: "300 m" }), id: "A" })],
  ["SUMO's POIs", '<additional><poi id="A" lon="9.25" lat="48.5"><param key="range" value="300"/></poi></additional>'],
])("reads degrees from %s", (_, text) => {
  expect(read(text)).toEqual([{ id: "A", at: { longitude: 9.25, latitude: 48.5 }, range: 300 }]);
});

it.each([
  ["a table", "X (km);Y (km)\n1,5;0,02"],
  ["well-known text in a table", 'WKT,note\n"POINT (1500 20)",a'],
  ["a list of points", "# from The ONE\nPOINT (1500 20)\n"],
  [
    "projected GeoJSON",
    collection([point([1500, 20])], { crs: { properties: { name: "urn:ogc:def:crs:EPSG::25832" } } }),
  ],
  ["SUMO's POIs", '<?xml version="1.0"?>\n<additional><poi x="1500" y="20" lon="1" lat="2"/></additional>'],
])("reads metres from %s", (_, text) => {
  expect(read(text)).toEqual([{ at: [1500, 20] }]);
});

it("reads a list of sites the same, however it is saved", () => {
  const table = [
    ["Site ID", "Latitude", "Longitude", "range (m)"],
    ["Süd", 48.125, 9.5, 250],
    ["north gate", -33.0625, 151, ""],
  ];
  const sites = [
    { id: "Süd", at: { latitude: 48.125, longitude: 9.5 }, range: 250 },
    { id: "north gate", at: { latitude: -33.0625, longitude: 151 } },
  ];
  fc.assert(
    fc.property(saving, (way) => void expect(read(saved(table, way))).toEqual(sites)),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 300) },
  );
});

it("keeps a last site that is called Total, and is none", () => {
  expect(read("name,x,y\nEsso,1,2\nShell,3,4\nTotal,9,9").length).toBe(3);
});

it("places infostations along a highway, and names nodes of a trace", async () => {
  expect(
    load({ infostations: { at: fileOf("name,position (km),range\nwest,0,\nmid,2.5,300") } }).scenario.road,
  ).toMatchObject({
    infostations: [0, 2500],
    infostationIds: ["west", "mid"],
    infostationRanges: [200, 300],
  });
  const trace = fileOf("a,b,start,end\nS,u,0,5\nT,u,9,12");
  expect((await movementOf({ traffic: { trace }, infostations: { at: fileOf("node\nT\nS") } })).infostations).toEqual([
    "T",
    "S",
  ]);
});

it("takes either key, and lets one that is set replace the other", () => {
  expect(load({ infostations: { at: [0, "1 km"] } }).scenario).toEqual(
    load({ road: { infostations: [0, 1000] } }).scenario,
  );
  expect(load({ road: { infostations: [0] } }, "infostations.at=[5]").scenario.road.infostations).toEqual([5]);
  expect(load({ infostations: { at: [0] } }, "road.infostations=[5]").scenario.road.infostations).toEqual([5]);
  const stored = { road: { infostations: [0, 9], infostationIds: ["a", "b"] } };
  expect(load(stored, "infostations.at=[5]").scenario.road.infostationIds).toBeUndefined();
  expect(load(stored, "road.infostations[1]=5").scenario.road.infostationIds).toEqual(["a", "b"]);
  expect(() => load({ infostations: { at: [0] }, road: { infostations: [5] } })).toThrow(
    "cannot stand beside road.infostations",
  );
  expect(() => load({ infostations: { at: [0, "9 km"] } })).toThrow(
    "infostations.at[1]: 9000 m is beyond the end of the road",
  );
});

it("keeps apart a site and a vehicle of one name", async () => {
  const trace = await movementOf({
    traffic: { trace: fileOf(tableOf(PASSING)) },
    infostations: { at: fileOf("id,x,y\na,1000,0") },
  });
  expect([trace.infostations, trace.vehicles.length, trace.warnings.join()]).toEqual([
    ["infostation-a"],
    2,
    expect.stringContaining('both called "a"'),
  ]);
});

it("names the line of a site that the trace cannot place", async () => {
  const scenario = { traffic: { trace: fileOf(tableOf(PASSING)) }, infostations: { at: input("k-sites.csv") } };
  await expect(movementOf(scenario)).rejects.toThrow(/infostations.at: .*k-sites.csv:2: the trace is not in degrees/);
});

it.each([
  ["id,x,y\na,1,2\nb,,", "A row with no place is left out (once, at line 3)"],
  ["id,x,y\na,1,2\nb,3,4\nTotal,4,6", "A total or a remark below the table is left out (once, at line 4)"],
  ["id,x,y\na,1,2\na,3,4", 'The id "a" stands twice'],
  ["x,y,lat,lon\n1,2,3,4", 'The column "x" is not used: the place is in longitude and latitude'],
  [collection([point([1, 2]), { type: "Feature", geometry: { type: "LineString" } }, null]), "leaves out 2 features"],
  [
    '<additional>\n<poly id="p"/><poi x="1" y="2"/></additional>',
    "An element that is no <poi> is left out (once, at line 2)",
  ],
])("says what it leaves out of %j", (text, warning) => {
  expect(readSites(fileOf(text), false).warnings.join()).toContain(warning);
});

it.each([
  ["id,latitude,longitud\na,1,2", 'sites:1: no column is called "longitud". Did you mean longitude?'],
  ["id,rechts,hoch\na,1,2", "sites:1: no column has a usual name for x"],
  ["id,lat,lon\na,139.7,35.6", "sites:2: latitude: must be at most 90"],
  ["id,location\na,Main Street", 'sites:2: "Main Street" is not "POINT (x y)"'],
  ["id,x,y\na,1,", "sites:2: y: is missing"],
  ["id,x,y\na,1,north", 'sites:2: y: "north" is not a length'],
  ["100,200\n300,400", "is no header that twohop knows"],
  ['{"type": "FeatureCollection",\n"features": [', "sites:2: the JSON is cut short or damaged"],
  [collection([point([500_000, 5_300_000])]), "sites: feature 1: latitude: must be at most 90"],
  [
    '<additional>\n<poi id="a" lane="e_0" pos="3"/></additional>',
    "sites:2: a <poi> needs x and y, or lon and lat. A place on a lane is not read",
  ],
  ["<net><edge/></net>", "sites: it has no site. An element that is no <poi> is left out"],
])("refuses %j", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

it.each([
  ["a table", `x,y\n${"1,2\n".repeat(10_001)}`],
  ["points", "POINT (1 2)\n".repeat(10_001)],
  ["GeoJSON", collection(Array(10_001).fill(point([1, 2])))],
  ["POIs", `<additional>${'<poi x="1" y="2"/>'.repeat(10_001)}`],
])("stops at the limit of infostations in %s", (_, text) => {
  expect(() => read(text)).toThrow("has more than 10000 infostations, which is the limit");
});
