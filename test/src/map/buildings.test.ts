// Buildings from each format.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { TownMap } from "../../../src/map/town-map.js";
import { osmPbf, osmXml } from "../../support/maps.js";
import { scratch } from "../../support/twohop.js";

async function read(content, options = {}) {
  const buildings = join(scratch({ town: content }), "town");
  const map = await TownMap.read({ ...options, buildings }, async () => {});
  const areaOf = (ring) =>
    Math.abs(ring.reduce((sum, [x, y], index) => sum + x * ring.at(index - 1)[1] - y * ring.at(index - 1)[0], 0)) / 2;
  const areas = map.obstacles.buildings.map(({ name, rings }) => [
    name,
    rings.map((ring) => Math.round(areaOf(ring))).sort((one, other) => other - one),
  ]);
  return { areas: Object.fromEntries(areas), warnings: map.warnings, credit: map.description.credit };
}

describe.each([
  ["XML", osmXml],
  ["PBF", (nodes, ways, relations) => osmPbf(nodes, ways, undefined, relations)],
])("OpenStreetMap's %s", (_, encode) => {
  // On the equator, 0.0001 degrees are 11.132 m to the east and 11.057 m to the north: a square of 123.09 m².
  const square = (first, from, to) => ({
    [first]: [from, from],
    [first + 1]: [to, from],
    [first + 2]: [to, to],
    [first + 3]: [from, to],
  });
  const NODES = { ...square(1, 0, 0.0003), ...square(5, 0.0001, 0.0002) };
  const OUTER = [1, 2, 3, 4, 1];
  const INNER = [5, 6, 7, 8, 5];
  const near = (squares) => expect.toSatisfy((area) => Math.abs(area / (123.09 * squares) - 1) < 0.01);

  it("gives the closed ways that have walls", async () => {
    const others = [{ building: "no" }, { building: "roof" }, { leisure: "park" }].map((tags) => [OUTER, tags]);
    expect(await read(encode(NODES, [[INNER, { building: "house" }], ...others]))).toEqual({
      areas: { "way 1": [near(1)] },
      warnings: [],
      credit: expect.stringContaining("OpenStreetMap"),
    });
  });

  it("joins the ways of a multipolygon, whichever way they run, and keeps its courtyard", async () => {
    const ways = [[1, 2, 3], [1, 4, 3], INNER].map((ids) => [ids, {}]);
    const relation = [
      { 1: "outer", 2: "outer", 3: "inner" },
      { type: "multipolygon", building: "yes" },
    ];
    expect((await read(encode(NODES, ways, [relation]))).areas).toEqual({ "relation 1": [near(9), near(1)] });
  });

  it("counts a building once if its outer way is tagged too", async () => {
    const relation = [{ 1: "outer" }, { type: "multipolygon", building: "yes" }];
    const { areas } = await read(encode(NODES, [[OUTER, { building: "yes" }]], [relation]));
    expect(Object.keys(areas)).toEqual(["relation 1"]);
  });

  it("names each broken building, and keeps the others", async () => {
    const outlines = [INNER, [1, 2, 3], [1, 2, 99, 1], [1, 2, 1], [1, 3, 2, 4, 1]];
    const ways = outlines.map((ids) => [ids, { building: "yes" }]);
    const { areas, warnings } = await read(encode(NODES, ways));
    expect(Object.keys(areas)).toEqual(["way 1", "way 5"]);
    expect(warnings).toEqual(
      [/does not close: way 2$/, /lacks some .*: way 3$/, /encloses nothing: way 4$/, /crosses itself .*: way 5$/].map(
        (pattern) => expect.stringMatching(pattern),
      ),
    );
  });
});

describe("SUMO's polygons", () => {
  const polygons = (...types) =>
    `<additional>${types.map((type, id) => `\n<poly id="p${id}" type="${type}" shape="0,0 20,0 20,10,3 0,10"/>`).join("")}</additional>`;

  it("count if they are buildings, and not if they are parks or water", async () => {
    const { areas } = await read(polygons("building", "water", "building.yes", "leisure.park", "building.roof"));
    expect(areas).toEqual({ 'polygon "p0"': [200], 'polygon "p2"': [200] });
  });

  it("are refused with their types if none is a building, and by id if a shape is broken", async () => {
    await expect(read(polygons("water", "forest"))).rejects.toThrow("Their types are water");
    await expect(read(polygons("building").replace("20,0", "20;0"))).rejects.toThrow(/:2.*polygon "p0" has "20;0"/);
  });
});

it("reads polygons with holes from WKT and GeoJSON, and no lines", async () => {
  const wkt = "LINESTRING (0 0, 900 900)\nPOLYGON ((0 0, 300 0, 300 300, 0 300, 0 0), (10 10, 20 10, 20 20, 10 10))";
  const coordinates = JSON.parse("[[[0,0],[300,0],[300,300],[0,300],[0,0]], [[10,10],[20,10],[20,20],[10,10]]]");
  const feature = (properties) => ({ type: "Feature", properties, geometry: { type: "Polygon", coordinates } });
  const features = [feature({ leisure: "park" }), feature({ building: "yes" })];
  expect((await read(wkt)).areas).toEqual({ "line 2": [90_000, 50] });
  const { areas } = await read({ type: "FeatureCollection", features }, { units: "m" });
  expect(Object.values(areas)).toEqual([[90_000, 50]]);
});

it.each([
  ["LINESTRING (0 0, 900 900)", {}, "a building is a polygon"],
  ['<net version="1.9"></net>', {}, "polyconvert"],
  [osmXml({ 1: [0, 0] }, []), {}, "has the tag building"],
  ["SRID=4326;POLYGON ((11 49, 11.1 49, 11 49.1, 11 49))", { size: [100, 100] }, "it is in degrees"],
])("refuses %j", async (content, options, cause) => {
  await expect(read(content, options)).rejects.toThrow(cause);
});

it("fills each block of a grid but for the streets", async () => {
  const grid = { columns: 3, rows: 2, block: 100, street: 20 };
  const { description } = await TownMap.read({ grid }, async () => {}, undefined, true);
  expect(description.buildings).toEqual({ count: 6, extent: { x: [10, 290], y: [10, 190] } });
});
