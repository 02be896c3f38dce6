import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { edgesOf, geoJson, mapOf } from "../../support/maps.js";
import { findSumo, have } from "../../support/needs.js";
import { scratch } from "../../support/twohop.js";

const edges = async (content, options) => edgesOf((await mapOf(content, options)).roadsOf().all);
const twoWay = (...pairs) => pairs.flatMap(([a, b]) => [`${a} > ${b}: 50`, `${b} > ${a}: 50`]).sort();
const CORNER = twoWay(["0 0", "100 0"], ["100 0", "100 200"]);

describe("WKT", () => {
  it.each([
    "LINESTRING (0 0, 100 0, 100 200)",
    "linestring(0 0,100 0)\r\n\r\nLINESTRING (100 200,\r\n  1e2 0.0)\r\n",
    "\uFEFF# LINESTRING (5 5, 6 6)\nMULTILINESTRING ((0 0, 100 0), (100 0, 100 200))\nPOINT (7 7)",
    "LINESTRING Z (0 0 5, 100 0 6, 100 0 6, 100 200 7)\nLINESTRING EMPTY\nLINESTRING (100 0, 0 0)",
    'WKT,name\n"LINESTRING (0 0,100 0)",High Street\n"LINESTRING (100 0,100 200)",Mill Lane (north)',
  ])("reads %j", async (text) => {
    expect(await edges(text)).toEqual(CORNER);
  });

  it("takes small coordinates for degrees, says so, and lets map.units settle it", async () => {
    const text = "LINESTRING (0 0, 2 0)";
    const guessed = await mapOf(text);
    expect([Math.round(guessed.description.roads.length / 1000), guessed.warnings]).toEqual([
      223,
      [expect.stringContaining("read as degrees")],
    ]);
    expect(await edges(text, { units: "m" })).toEqual(twoWay(["0 0", "2 0"]));
  });

  it("joins lines where they share a point, and not where they only cross", async () => {
    const map = await mapOf("LINESTRING (0 0, 100 0, 100 200)\nLINESTRING (50 -50, 50 50)");
    expect(edgesOf(map.roadsOf().usable)).toEqual(CORNER);
  });

  it("joins layers, and can keep to one of them", async () => {
    const map = await mapOf(["LINESTRING (0 0, 100 0)", "LINESTRING (100 0, 100 200)"]);
    expect([edgesOf(map.roadsOf().usable), edgesOf(map.roadsOf([1]).usable)]).toEqual([
      CORNER,
      twoWay(["0 0", "100 0"]),
    ]);
  });
});

describe("GeoJSON", () => {
  const east = [
    [0, 0],
    [0.001, 0],
  ];

  it("is in degrees, with one-way streets and limits", async () => {
    expect(await edges(geoJson([[east, { oneway: true, maxspeed: 80 }]]))).toEqual(["0 0 > 111 0: 80"]);
  });

  it("follows OpenStreetMap's rules if it comes from there", async () => {
    const lines = [
      [east, { highway: "residential", other_tags: '"oneway"=>"-1"' }],
      [[east[0], [0, 0.001]], { highway: "footway" }],
    ];
    expect(await edges(geoJson(lines))).toEqual(["111 0 > 0 0: 30"]);
  });

  it("is in metres under a projected system, but not under that of web maps", async () => {
    const under = async (name, y) => {
      const line = [0, 1000].map((x) => [x, y]);
      return (await mapOf(geoJson([[line]], { crs: { properties: { name } } }))).description.roads.length;
    };
    expect(await under("urn:ogc:def:crs:EPSG::25832", 5e6)).toBe(1000);
    // This is latitude 60°, where 1000 of its units are 0.008983° of 55,800 m each.
    expect(await under("EPSG:3857", 8399737.89)).toBeCloseTo(501.26, 1);
  });
});

describe("a SUMO network", () => {
  const NETWORK = `<net>
    <edge id=":b_0" function="internal"><lane id=":b_0_0" speed="5" shape="99,1 101,1"/></edge>
    <edge id="ab" from="a" to="b"><lane id="0" allow="pedestrian" speed="40"/><lane id="1" speed="10"/></edge>
    <edge id="bc" from="b" to="c" shape="100,0 150,50 100,100"><lane id="2" disallow="tram" speed="20"/></edge>
    <edge id="ca" from="c" to="a"><lane id="3" disallow="passenger" speed="20"/></edge>
    <junction id="a" x="0" y="0"/><junction id="b" x="100" y="0"/><junction id="c" x="100" y="100"/>
  </net>`;

  it("gives the edges that cars may use, along their shapes", async () => {
    expect(await edges(NETWORK)).toEqual(["0 0 > 100 0: 36", "100 0 > 150 50: 72", "150 50 > 100 100: 72"]);
  });

  it("names an edge whose junction is missing", async () => {
    await expect(mapOf(NETWORK.replace('id="c"', 'id="d"'))).rejects.toThrow(/:4: edge "bc" ends at "c"/);
  });

  it.runIf(have("sumo", findSumo(), "a network that SUMO made"))("reads what netgenerate writes", async () => {
    const cwd = scratch();
    execFileSync("netgenerate", ["--grid", "--grid.number", "3", "--grid.length", "150", "-o", "n.xml"], { cwd });
    const { description } = await mapOf(readFileSync(join(cwd, "n.xml"), "utf8"));
    expect(description.roads).toEqual({ segments: 12, length: 1800, oneWay: 0, usable: 1800 });
  });
});

it.each([
  ["", "it is not a map"],
  ["POINT (100 200)", "it has only points or polygons"],
  ["LINESTRING (500 500, 500 500)", "none of its lines has two different points"],
  ["LINESTRING (0 0, 100 0)\nLINESTRING (0 0, 100,5 7)", /:2: "100" is not a position/],
  ["LINESTRING (0 0, 100 0\nLINESTRING (0 0, 100 7)", /:1: this geometry has no closing bracket/],
  ["LINESTRING (0 0, 100 0)\nLINESTRNG (0 0, 100 7)", /:2: .* is no POINT, LINESTRING or POLYGON/],
  ['{"type": "FeatureCollection",\n"features": [', /:2: the JSON is cut short/],
  [{ elements: [] }, "Overpass's own JSON"],
  ["<configuration/>", "it is a SUMO configuration"],
  [
    geoJson([
      [
        [
          [0, 0],
          [900, 400],
        ],
      ],
    ]),
    /feature 1: \(900, 400\) is not a longitude and a latitude. If the map is in metres/,
  ],
  [
    ["LINESTRING (0 0, 900 0)", "LINESTRING (11 49, 11.01 49)"],
    /layer-2: it is in degrees, but .*layer-1 is in metres/,
  ],
])("refuses %j", async (content, cause) => {
  await expect(mapOf(content)).rejects.toThrow(cause);
});
