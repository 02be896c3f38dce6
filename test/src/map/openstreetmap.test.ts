// The expected values follow the pages of OpenStreetMap's wiki for each key.
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { limitsOfWay } from "../../../src/map/formats/osm-tags.js";
import { edgesOf, mapOf, osmPbf, osmXml } from "../../support/maps.js";

/** In km/h, along the way and against it. */
function limits(text) {
  const found = limitsOfWay(new Map(`highway=residential ${text}`.split(" ").map((tag) => tag.split("="))));
  return found && [found.forward, found.backward].map((limit) => Math.round(36 * limit) / 10);
}

it.each([
  ["oneway=yes", [30, 0]],
  ["oneway=true", [30, 0]],
  ["oneway=1", [30, 0]],
  ["oneway=-1", [0, 30]],
  ["oneway=reverse", [0, 30]],
  ["oneway=no", [30, 30]],
  ["oneway=alternating", [30, 30]],
  ["oneway=yes oneway:bicycle=no", [30, 0]],
  ["oneway=no oneway:motor_vehicle=yes", [30, 0]],
  ["junction=roundabout", [30, 0]],
  ["junction=circular", [30, 0]],
  ["junction=roundabout oneway=no", [30, 30]],
  ["highway=motorway", [110, 0]],
  ["highway=motorway oneway=no maxspeed=100", [100, 100]],
  ["maxspeed=20mph", [32.2, 32.2]],
  ["maxspeed=DE:urban", [50, 50]],
  ["maxspeed=DE:rural", [100, 100]],
  ["maxspeed=DE:zone:20", [20, 20]],
  ["maxspeed=signals", [30, 30]],
  ["maxspeed=0", [30, 30]],
  ["maxspeed=70 maxspeed:backward=40", [70, 40]],
  ["access=destination", [30, 30]],
  ["access=no motor_vehicle=yes", [30, 30]],
  ["vehicle:backward=no", [30, 0]],
  ["highway=track motorcar=yes", [20, 20]],
])("gives a way with %s the limits %j", (tags, expected) => {
  expect(limits(tags)).toEqual(expected);
});

it.each([
  "highway=footway",
  "highway=track",
  "highway=steps motorcar=yes",
  "highway=construction",
  "highway=proposed",
  "highway=pedestrian access=yes",
  "area=yes",
  "access=private",
  "motor_vehicle=yes motorcar=no",
  "access=agricultural;forestry",
  "oneway=reversible",
  "highway=service service=emergency_access",
])("leaves out a way with %s", (tags) => {
  expect(limits(tags)).toBeUndefined();
});

// At the equator, a thousandth of a degree is 111.3 m to the east and 110.6 m to the north.
const NODES = { 1: [0, 0], 2: [0.001, 0], 3: [0.001, 0.001], 4: [0, 0.001], 5000000000: [0.002, 0], 6: [-1, -1] };
const WAYS = [
  [[1, 2], { highway: "primary", maxspeed: "70" }],
  [[2, 3, 4, 1], { highway: "residential", oneway: "yes" }],
  [[2, 5000000000], { highway: "service", oneway: "yes" }],
  [[1, 3], { highway: "footway" }],
  [[6, 1], { waterway: "river" }],
  // This way leaves the extract, and comes back.
  [[4, 77, 78, 2], { highway: "secondary" }],
];
const CONNECTED = [
  "0 0 > 111 0: 70",
  "0 111 > 0 0: 30",
  "111 0 > 0 0: 70",
  "111 0 > 111 111: 30",
  "111 111 > 0 111: 30",
];

describe.each([
  ["XML", osmXml(NODES, WAYS)],
  ["gzipped XML", gzipSync(osmXml(NODES, WAYS))],
  ["XML with its ways first", osmXml(NODES, WAYS).replace(/(<node.*\/>\n)(<way.*<\/way>\n)/s, "$2$1")],
  ["PBF", osmPbf(NODES, WAYS)],
])("%s", (_, content) => {
  it("gives the roads for cars, and the part of them that is connected", async () => {
    const map = await mapOf([content]);
    const { all, usable } = map.roadsOf();
    expect(edgesOf(usable)).toEqual(CONNECTED);
    expect(edgesOf(all)).toEqual([...CONNECTED, "111 0 > 223 0: 20"].sort());
    expect(map.description.roads.length).toBeCloseTo(3 * 111.319 + 2 * 110.574, 1);
    expect(map.description.credit).toContain("OpenStreetMap contributors");
  });
});

it("keeps real distances far from the equator, and across the 180th meridian", async () => {
  const nodes = { 1: [179.995, 60], 2: [-179.995, 60] };
  const { description } = await mapOf(osmXml(nodes, [[[1, 2], { highway: "primary" }]]));
  // On WGS 84, a degree of longitude at 60° is 55,800 m.
  expect(description.roads.length).toBeCloseTo(558, 1);
});

it("leaves out what an editor has deleted", async () => {
  const edited = osmXml(NODES, WAYS).replace('<way id="3"', '<way id="3" action="delete"');
  expect(edgesOf((await mapOf(edited)).roadsOf().all)).toEqual(CONNECTED);
});

it.each([
  [osmXml(NODES, WAYS.slice(3, 5)), "has no roads: cars may use none of its 2 ways"],
  [osmXml({}, WAYS), "the nodes of its roads are missing"],
  [osmXml(NODES, []), "it has no way"],
  [osmXml({ ...NODES, 2: [500000, 4000000] }, WAYS), /layer-1:4: node 2 needs a lat and a lon in degrees/],
  [osmXml({ ...NODES, 2: [20, 0] }, WAYS), "over the limit of 500 km across"],
  [osmXml(NODES, WAYS).slice(0, -30), /layer-1:\d+: /],
  [osmXml(NODES, WAYS).replace("</osm>", "<remark>runtime error: timed out</remark></osm>"), "download is incomplete"],
  [osmPbf(NODES, WAYS).subarray(0, -5), "the PBF is cut short or damaged"],
  [osmPbf(NODES, WAYS, ["HistoricalInformation"]), "whole history"],
])("refuses a bad extract (%#)", async (content, cause) => {
  await expect(mapOf([content])).rejects.toThrow(cause);
});
