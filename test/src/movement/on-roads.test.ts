// Generated movement on random towns, against plain searches that share no code with it.
import fc from "fast-check";
import { expect, it } from "vitest";
import { generated, geoJson, lengthOfLeg, mapOf, positionAt, speedOfLeg, tripsOf } from "../../support/maps.js";

const SIDE = 4;
const whole = (min, max) => fc.integer({ min, max });
const exactly = (count, item) => fc.array(item, { minLength: count, maxLength: count });

const NEIGHBOURS = Array.from({ length: SIDE * SIDE }, (_, from) => [
  ...(from % SIDE < SIDE - 1 ? [[from, from + 1]] : []),
  ...(from + SIDE < SIDE * SIDE ? [[from, from + SIDE]] : []),
]).flat();

/** A crooked grid, whose streets may be missing or one-way. The first one is two-way, so that there is always a road. */
const towns = fc
  .tuple(
    exactly(SIDE * SIDE, fc.tuple(whole(-30, 30), whole(-30, 30))),
    exactly(NEIGHBOURS.length, fc.tuple(fc.constantFrom("no", "no", "yes", "-1", "missing"), whole(20, 90))),
  )
  .map(([shifts, kinds]) => {
    const points = shifts.map(([x, y], index) => [100 * (index % SIDE) + x, 100 * Math.floor(index / SIDE) + y]);
    const streets = NEIGHBOURS.map(([from, to], index) => ({
      from,
      to,
      oneway: index === 0 ? "no" : kinds[index][0],
      maxspeed: kinds[index][1],
    })).filter(({ oneway }) => oneway !== "missing");
    const edges = streets.flatMap((street) => [
      ...(street.oneway === "-1" ? [] : [street]),
      ...(street.oneway === "yes" ? [] : [{ ...street, from: street.to, to: street.from }]),
    ]);
    const file = geoJson(streets.map(({ from, to, ...tags }) => [[points[from], points[to]], tags]));
    return { points, streets, edges, file };
  });

const apart = ([x0, y0], [x1, y1]) => Math.hypot(x1 - x0, y1 - y0);

/** Floyd and Warshall's algorithm. */
function allDistances({ points, edges }) {
  const table = points.map((_, from) => points.map((_, to) => (from === to ? 0 : Infinity)));
  for (const { from, to } of edges) table[from][to] = apart(points[from], points[to]);
  for (const via of points.keys())
    for (const from of points.keys())
      for (const to of points.keys()) table[from][to] = Math.min(table[from][to], table[from][via] + table[via][to]);
  return table;
}

const moveOn = (town, seed, movement, more = {}) =>
  generated(
    { seed, duration: 400, map: { roads: "town", units: "m" }, traffic: { count: 5, movement }, ...more },
    { town: town.file },
  );

it("uses the longest part of the roads in which every place can reach every other", async () => {
  await fc.assert(
    fc.asyncProperty(towns, async (town) => {
      const { points, streets } = town;
      const table = allDistances(town);
      const lengthAround = (centre) =>
        streets
          .filter(({ from, to }) => [from, to].every((end) => table[centre][end] + table[end][centre] < Infinity))
          .reduce((sum, { from, to }) => sum + apart(points[from], points[to]), 0);
      const { description } = await mapOf(town.file, { units: "m" });
      expect(description.roads.usable).toBeCloseTo(Math.max(...[...points.keys()].map(lengthAround)), 6);
    }),
  );
});

it("never leaves the roads, jumps, drives against a one-way street or passes its limit", async () => {
  const models = fc.constantFrom("shortest-path", "map-walk", "route");
  await fc.assert(
    fc.asyncProperty(towns, fc.nat(), models, fc.boolean(), async (town, seed, model, warm) => {
      const { points, edges } = town;
      const { usable } = (await mapOf(town.file, { units: "m" })).roadsOf();
      // These stops lie in the middle of streets, and at a junction.
      const stops = usable.segments.map(({ from, to }) =>
        usable.points[from].map((value, axis) => (value + 2 * usable.points[to][axis]) / 3),
      );
      stops.push(usable.points[usable.segments[0].from]);
      const movement = { model, pause: [0, 5], ...(model === "route" && { stops }) };
      const { legs } = await moveOn(town, seed, movement, warm ? { traffic: { count: 5, movement, warmup: 50 } } : {});
      for (const own of Object.values(legs)) {
        expect([own[0].start, own.at(-1).end]).toEqual([0, 400]);
        for (const [index, leg] of own.entries()) {
          const { start, x0, y0, x1, y1 } = leg;
          const before = own[index - 1];
          if (before) expect([start, x0, y0]).toEqual([before.end, before.x1, before.y1]);
          // A leg lies on an edge, and goes its way, if taking it is no detour.
          const edge = edges.find(({ from, to }) => {
            const way = apart(points[from], [x0, y0]) + lengthOfLeg(leg) + apart([x1, y1], points[to]);
            return way - apart(points[from], points[to]) < 1e-6;
          });
          expect(edge, JSON.stringify(leg)).toBeDefined();
          if (lengthOfLeg(leg) > 1) expect(3.6 * speedOfLeg(leg)).toBeCloseTo(edge.maxspeed, 4);
        }
      }
    }),
    { numRuns: fc.readConfigureGlobal().numRuns / 2 },
  );
});

it("takes a shortest path on every trip, at one speed", async () => {
  let checked = 0;
  await fc.assert(
    fc.asyncProperty(towns, fc.nat(), async (town, seed) => {
      const table = allDistances(town);
      const numberOf = (place) => town.points.findIndex((point) => apart(point, place) < 1e-6);
      const { legs } = await moveOn(town, seed, { speed: [5, 20], pause: [1, 3] });
      for (const trip of Object.values(legs).flatMap(tripsOf)) {
        const from = numberOf([trip[0].x0, trip[0].y0]);
        const to = numberOf([trip.at(-1).x1, trip.at(-1).y1]);
        expect(trip.reduce((sum, leg) => sum + lengthOfLeg(leg), 0)).toBeCloseTo(table[from][to], 4);
        expect(speedOfLeg(trip.at(-1))).toBeCloseTo(speedOfLeg(trip[0]), 5);
        expect(Math.abs(speedOfLeg(trip[0]) - 12.5)).toBeLessThan(7.50001);
        checked++;
      }
    }),
  );
  expect(checked).toBeGreaterThan(1000);
});

it("has just the links that a sampled check finds, whatever the models and the ranges", async () => {
  let linked = 0;
  await fc.assert(
    fc.asyncProperty(towns, fc.nat(), whole(5, 120), whole(5, 200), async (town, seed, range, wide) => {
      const groups = {
        walker: { count: 2, movement: { model: "map-walk", speed: [1, 9] } },
        free: { count: 2, range: wide, movement: { model: "random-waypoint", speed: [3, 40], pause: [0, 9] } },
        near: { count: 1, movement: { model: "random-walk", speed: 5 } },
        post: { count: 1, movement: "fixed" },
      };
      const map = { roads: "town", units: "m", size: [300, 300] };
      const more = { map, groups, radio: { range }, infostations: { at: { count: 2 } } };
      const { legs, links } = await moveOn(town, seed, { pause: [0, 20] }, more);
      const ids = Object.keys(legs);
      const reach = (id) => (id.startsWith("free") ? wide : range);
      const faults = [];
      for (let time = 0.3; time < 400; time += 1.7) {
        const places = ids.map((id) => positionAt(legs[id], time));
        const open = new Set(links.filter((link) => link[2] <= time && time <= link[3]).map(([a, b]) => `${a} ${b}`));
        linked += open.size;
        for (const [second, b] of ids.entries()) {
          for (const [first, a] of ids.slice(0, second).entries()) {
            const margin = Math.max(reach(a), reach(b)) - apart(places[first], places[second]);
            const isExpected = margin > 0 && !b.startsWith("infostation");
            if (Math.abs(margin) > 1e-6 && open.has(`${a} ${b}`) !== isExpected) faults.push([a, b, time]);
          }
        }
      }
      expect(faults).toEqual([]);
    }),
    { numRuns: fc.readConfigureGlobal().numRuns / 4 },
  );
  expect(linked).toBeGreaterThan(1000);
});
