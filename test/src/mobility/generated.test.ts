// Where infostations stand, and the mistakes that are named before a run on a map.
import { describe, expect, it } from "vitest";
import { loadScenario } from "../../../src/scenario/loading/load.js";
import { readScenario } from "../../../src/scenario/loading/source.js";
import { generated, osmXml } from "../../support/maps.js";

const GRID = { grid: { columns: 4, rows: 4, block: 100 } };
const FILES = {
  "town.osm": osmXml({ 1: [11, 49], 2: [11.01, 49], 3: [11.01, 49.01] }, [[[1, 2, 3], { highway: "primary" }]]),
  "loop.osm": osmXml({ 1: [11, 49], 2: [11.01, 49] }, [[[1, 2], { highway: "motorway" }]]),
  "apart.wkt": "LINESTRING (0 0, 900 0)\nLINESTRING (0 50, 100 50)",
  "stops.wkt": "POINT (0 0)\nPOINT (900 100)",
};
const route = (...stops) => ({ movement: { model: "route", stops } });

describe("infostations", () => {
  const placesOf = async (map, at, seed = 1) => {
    const { nodes } = await generated({ seed, duration: 1, map, infostations: { at } }, FILES);
    return nodes.filter(({ kind }) => kind === "infostation").map(({ track: [[, x, y]] }) => `${x} ${y}`);
  };

  it("stand at the junctions in the middle of a grid's quarters, whatever the seed", async () => {
    for (const seed of [1, 2])
      expect((await placesOf(GRID, { count: 4 }, seed)).sort()).toEqual(["100 100", "100 300", "300 100", "300 300"]);
  });

  it("share a field equally, keep to the roads that are used, and are never at one place", async () => {
    expect(await placesOf({ size: [900, 100] }, { count: 3 })).toEqual(["150 50", "450 50", "750 50"]);
    expect((await placesOf({ roads: "apart.wkt" }, { count: 9 })).filter((place) => place.endsWith(" 0"))).toHaveLength(
      9,
    );
    expect(new Set(await placesOf(GRID, { count: 200 })).size).toBe(200);
    expect(await placesOf(GRID, [])).toEqual([]);
  });

  it.each([
    [{ every: "2 km" }, [0, 2000, 4000]],
    [{ every: 1250 }, [0, 1250, 2500, 3750, 5000]],
    [{ count: 3 }, [0, 2500, 5000]],
    [{ count: 1 }, [2500]],
    [[], []],
  ])("stand along the highway by %j", (at, positions) => {
    expect(loadScenario(readScenario({ infostations: { at } })).scenario.road.infostations).toEqual(positions);
  });
});

it.each([
  [{ map: GRID, traffic: { movement: { speed: [0, 10] } } }, /traffic.movement.speed.*must not be 0/],
  [{ map: GRID, traffic: { movement: { speed: [10, 5] } } }, "with the lower one first"],
  [{ map: GRID, traffic: { movement: "shortest-paths" } }, /traffic.movement.*shortest-path/],
  [{ map: GRID, traffic: { movement: "route" } }, "route needs stops"],
  [{ map: GRID, traffic: { movement: { layers: 2 } } }, "the map has only 1 layer"],
  [{ map: GRID, traffic: route([0, 0], [0, 0]) }, "at least two stops"],
  [{ map: GRID, traffic: route([0, 0], [700, 100]) }, /stops\[1\].*300 m from the nearest road/],
  [
    { map: GRID, traffic: { movement: { model: "route", stops: "stops.wkt" } } },
    /stops.wkt:2: .*500 m from the nearest/,
  ],
  [{ map: { roads: "town.osm" }, traffic: route([11, 49], [49.01, 11.01]) }, "seem to be swapped"],
  [{ map: { roads: "town.osm" }, traffic: route([11, 49], [700, 900]) }, "the map is in degrees"],
  [{ map: { roads: "loop.osm" } }, "the roads are all one-way"],
  [{ map: { roads: "none.osm" } }, /none.osm/],
  [{ map: { size: [900, 900] }, traffic: { movement: "map-walk" } }, "map-walk needs roads"],
  [{ traffic: { count: 5 } }, "random-waypoint needs a field"],
  [
    { map: GRID, groups: { far: { count: 2, movement: "poisson-contacts" } }, traffic: { count: 2 } },
    "cannot be mixed",
  ],
  [{ map: GRID, traffic: { rate: 1 } }, "which is for the highway"],
  [{ map: GRID, infostations: { at: { every: 100 } } }, "is for the highway. On a map, give a count"],
  [{ map: GRID, traffic: { count: 1_000_001 } }, /traffic.count.*at most/],
  [{ map: { grid: { columns: 2000, rows: 2000 } } }, /2,000,000/],
  [{ duration: "1000 d", traffic: { count: 900, movement: "poisson-contacts" } }, "over 50,000,000 meetings"],
  [{ traffic: { trace: "town.osm" } }, /town.osm is a map.*map.roads/],
])("refuses %j", async (keys, cause) => {
  await expect(generated(keys, FILES)).rejects.toThrow(cause);
});

it.each([
  [{ map: { roads: "apart.wkt" } }, "100 m of the 1 km of roads (10%) are left out"],
  [{ map: GRID, traffic: { movement: { distance: 5 } } }, "traffic.movement.distance has no effect on shortest-path"],
  [{ map: GRID, road: { length: 900 } }, "road.length has no effect on generated movement"],
  [
    { map: GRID, traffic: { movement: { speed: 5 } }, groups: { bus: { count: 2, movement: "map-walk" } } },
    "traffic.movement has no effect",
  ],
])("warns of %j", async (keys, warning) => {
  const { warnings } = await generated({ duration: 10, ...keys }, FILES);
  expect(JSON.stringify(warnings)).toContain(warning);
});
