import { describe, expect, it } from "vitest";
import { generated, lengthOfLeg, positionAt, speedOfLeg, tripsOf } from "../../support/maps.js";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const FIELD = { size: [1000, 1000] };
const GRID = { grid: { columns: 3, rows: 2, block: 100 } };
/** With this range there is hardly a link to find. */
const radio = { range: 0.001 };

/** The mean must be within four standard errors of what is expected. */
function expectMean(values, expected) {
  const found = mean(values);
  const variance = mean(values.map((value) => (value - found) ** 2));
  expect(Math.abs(found - expected)).toBeLessThan(4 * Math.sqrt(variance / values.length));
}

const endOf = (trip) => [trip.at(-1).x1, trip.at(-1).y1].map(Math.round).join(" ");

async function legsOf(map, count, movement, duration, more = {}, files = {}) {
  return Object.values((await generated({ duration, map, radio, traffic: { count, movement, ...more } }, files)).legs);
}

describe("the steady state", () => {
  it("has random waypoint's known share of pauses and mean speed at time 0", async () => {
    const legs = await legsOf(FIELD, 4000, { speed: [1, 19], pause: [0, 100] }, 0.001);
    const moving = legs.map(([first]) => first).filter((leg) => lengthOfLeg(leg) > 0);
    // The mean distance between two points of a unit square is 0.5214.
    const trip = (521.4 * Math.log(19)) / 18;
    expectMean(
      legs.map(([first]) => Number(lengthOfLeg(first) > 0)),
      trip / (trip + 50),
    );
    expectMean(moving.map(speedOfLeg), 18 / Math.log(19));
  });

  it.each([
    ["random-waypoint", FIELD, {}],
    ["random-walk", { size: [200, 100] }, {}],
    ["shortest-path", GRID, {}],
    ["map-walk", GRID, { segments: [1, 4] }],
    [
      "route",
      GRID,
      {
        stops: [
          [0, 0],
          [30, 0],
          [300, 200],
        ],
      },
    ],
  ])("is where a long warm-up leads under %s", async (model, map, keys) => {
    const movement = { model, speed: [2, 20], pause: [0, 10], ...keys };
    const [drawn, warmed] = await Promise.all(
      [{}, { warmup: 1500 }].map((more) => legsOf(map, 1500, movement, 0.001, more)),
    );
    const [middleX, middleY] = map.size?.map((side) => side / 2) ?? [150, 100];
    for (const measure of [speedOfLeg, ({ x0, y0 }) => Math.hypot(x0 - middleX, y0 - middleY), ({ x0 }) => x0]) {
      expectMean(
        drawn.map(([first], index) => measure(first) - measure(warmed.at(-1 - index)[0])),
        0,
      );
    }
  });

  it("is not used with traffic.warmup: 0, where every node sets out at time 0", async () => {
    const legs = await legsOf(FIELD, 1000, { speed: [1, 19], pause: 500 }, 0.001, { warmup: 0 });
    expectMean(
      legs.map(([first]) => speedOfLeg(first)),
      10,
    );
  });
});

it("keeps a random walk in the field, with trips of the given length", async () => {
  const legs = await legsOf({ size: [120, 80] }, 5, { model: "random-walk", distance: [20, 30], pause: 1 }, 500);
  const trips = legs.flatMap(tripsOf).flat();
  expect(trips.length).toBeGreaterThan(100);
  expect(trips.filter((leg) => Math.abs(lengthOfLeg(leg) - 25) > 5)).toEqual([]);
  expect(trips.filter(({ x1, y1 }) => Math.abs(x1 - 60) > 60 || Math.abs(y1 - 40) > 40)).toEqual([]);
});

it("turns a map walk back only at a dead end", async () => {
  const roads = "LINESTRING (0 0, 100 0, 200 0, 300 0)\nLINESTRING (100 0, 100 100, 200 0)";
  const legs = await legsOf({ roads: "r" }, 5, { model: "map-walk", segments: 7, pause: 1 }, 2000, {}, { r: roads });
  const trips = legs.flatMap(tripsOf);
  const turns = trips.flatMap((trip) =>
    trip.slice(1).filter(({ x1, y1 }, index) => x1 === trip[index].x0 && y1 === trip[index].y0),
  );
  expect(new Set(trips.map((trip) => trip.length))).toEqual(new Set([7]));
  expect(new Set(turns.map(({ x0, y0 }) => `${x0} ${y0}`))).toEqual(new Set(["0 0", "300 0"]));
});

it.each([
  ["LINESTRING (0 0, 150 10, 300 200)", undefined, "0 0,150 0,300 200,150 0,0 0,150 0"],
  ["LINESTRING (0 0, 150 10, 300 200)", "ring", "0 0,150 0,300 200,0 0,150 0"],
  ["LINESTRING (0 0, 150 10, 300 200, 0 0)", undefined, "0 0,150 0,300 200,0 0,150 0"],
  ["POINT (100 200)\nLINESTRING (0 0, 150 10, 300 200)", undefined, "0 0,150 0,300 200,150 0,0 0,150 0"],
  ["x,y\n0,0\n150,10\n300,200\n", undefined, "0 0,150 0,300 200,150 0,0 0"],
])("serves the stops %j with the type %s", async (stops, type, order) => {
  const [legs] = await legsOf(GRID, 1, { model: "route", stops: "stops", type, pause: 5 }, 600, {}, { stops });
  expect(tripsOf(legs).map(endOf).join()).toContain(order);
});

it("sends the given share of the trips to the points of interest", async () => {
  const at = [
    [50, 0],
    [250, 200],
  ];
  const legs = await legsOf(GRID, 20, { destinations: { at, share: "40%" }, pause: 1 }, 3000);
  // A trip to where the node already stands leaves only a second pause, so the pauses are counted.
  const pauses = legs.flat().filter((leg) => lengthOfLeg(leg) === 0);
  expectMean(
    pauses.map(({ x0 }) => Number(x0 === 50 || x0 === 250)),
    0.4,
  );
});

it("takes only the points of interest from a file that also has lines, and says so", async () => {
  const files = { "shops.wkt": "LINESTRING (0 100, 100 100)\nPOINT (50 0)\nPOINT (250 200)" };
  const traffic = { count: 5, movement: { destinations: { at: "shops.wkt", share: 1 }, pause: 1 } };
  const { legs, warnings } = await generated({ duration: 600, map: GRID, radio, traffic }, files);
  const pauses = Object.values(legs).flatMap((own) => own.filter((leg) => lengthOfLeg(leg) === 0));
  expect(new Set(pauses.map((leg) => endOf([leg])))).toEqual(new Set(["50 0", "250 200"]));
  expect(JSON.stringify(warnings)).toContain("traffic.movement.destinations.at uses only the points");
});

it("keeps each group to its layers, by number or by name", async () => {
  const files = { "main.wkt": "LINESTRING (0 0, 500 0)", "paths.wkt": "LINESTRING (0 0, 0 500)" };
  const groups = {
    bus: { count: 3, movement: { layers: 1 } },
    walker: { count: 3, movement: { model: "map-walk", layers: ["paths"] } },
  };
  const { legs } = await generated({ map: { roads: Object.keys(files) }, traffic: { count: 3 }, groups }, files);
  const reach = (name) => {
    const own = [1, 2, 3].flatMap((number) => legs[`${name}-${number}`]);
    return [Math.max(...own.map(({ x1 }) => x1)), Math.max(...own.map(({ y1 }) => y1))];
  };
  expect(["car", "bus", "walker"].map(reach)).toEqual([
    [500, 500],
    [500, 0],
    [0, 500],
  ]);
});

it("puts fixed nodes at their places in turn, and links them from start to end", async () => {
  const at = [
    [0, 0],
    [300, 0],
  ];
  const { legs, links } = await generated({ duration: 50, traffic: { count: 3, movement: { model: "fixed", at } } });
  expect(Object.values(legs).map((own) => positionAt(own, 20))).toEqual([...at, at[0]]);
  expect(links).toEqual([["car-1", "car-3", 0, 50]]);
});

describe("Poisson contacts", () => {
  it("come at the given rate, within groups and between them", async () => {
    const meeting = (interval) => ({ model: "poisson-contacts", interval, duration: 0.001 });
    const groups = { busy: { count: 10, movement: meeting(25) } };
    const { links } = await generated({ duration: 5000, traffic: { count: 10, movement: meeting(400) }, groups });
    const counts = {};
    for (const [a, b] of links) counts[`${a} ${b}`] = (counts[`${a} ${b}`] ?? 0) + 1;
    const ofPairs = (pattern) => Object.entries(counts).flatMap(([pair, count]) => (pattern.test(pair) ? [count] : []));
    expectMean(ofPairs(/car.*car/), 12.5);
    expectMean(ofPairs(/busy.*car/), 50);
    expectMean(ofPairs(/busy.*busy/), 200);
  });

  it("join where they overlap, and are under way at time 0 as often as at any other", async () => {
    const movement = { model: "poisson-contacts", interval: 100, duration: [20, 80] };
    const { links } = await generated({ duration: 300, traffic: { count: 60, movement } });
    // The number of a pair's meetings that are under way is Poisson, with a mean of 50 / 100.
    for (const time of [0, 150, 300]) {
      const open = links.filter((link) => link[2] <= time && time <= link[3]).map(([a, b]) => `${a} ${b}`);
      expect(new Set(open).size).toBe(open.length);
      expectMean(
        Array.from({ length: 1770 }, (_, index) => Number((index * 997) % 1770 < open.length)),
        1 - Math.exp(-0.5),
      );
    }
  });
});

it("draws other movement from another seed, and the same whatever the protocol, the duration or other nodes", async () => {
  const placeOf = async (more) => {
    const { legs } = await generated({ duration: 100, map: GRID, traffic: { count: 3 }, ...more });
    return positionAt(legs["car-2"], 60).map((value) => value.toFixed(6));
  };
  const usual = await placeOf({});
  const others = [
    { protocol: "epidemic" },
    { duration: 200 },
    { traffic: { count: 9 }, groups: { bus: { count: 2 } } },
  ];
  for (const more of others) expect(await placeOf(more)).toEqual(usual);
  expect(await placeOf({ seed: 2 })).not.toEqual(usual);
});
