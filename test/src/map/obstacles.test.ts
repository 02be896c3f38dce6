// What buildings do to a signal and to a link.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { randomStream } from "../../../src/base/random.js";
import { Obstacles } from "../../../src/map/buildings/obstacles.js";
import { generated } from "../../support/maps.js";
import { crossings, plainLoss, randomBuildings, randomPoint, wktOf } from "../../support/plain-walls.js";
import { tableOf } from "../../support/traces.js";

const LOSS = { perWall: 9, perMetre: 0.4 };
const ringOf = (text) => text.split(", ").map((corner) => corner.split(" ").map(Number));
const rayOf = ([x, y], [toX, toY]) => ({ x, y, dx: toX - x, dy: toY - y });

const HOUSE = "10 -10, 30 -10, 30 10, 10 10";
const NEIGHBOUR = "30 -10, 50 -10, 50 10, 30 10";
const CONCAVE = "10 -10, 40 -10, 40 10, 30 10, 30 -5, 20 -5, 20 10, 10 10";
const COURTYARD = "15 -5, 25 -5, 25 5, 15 5";

describe("the loss", () => {
  it.each([
    ["through a house", [[HOUSE]], "0 0, 50 0", 2, 20],
    ["past it", [[HOUSE]], "0 20, 50 20", 0, 0],
    ["into it", [[HOUSE]], "0 0, 25 0", 1, 15],
    ["within it", [[HOUSE]], "12 0, 28 0", 0, 16],
    ["across its corner", [[HOUSE]], "0 -4, 20 16", 2, 4 * Math.SQRT2],
    ["through both wings of a concave one", [[CONCAVE]], "0 0, 50 0", 4, 20],
    ["through a terrace, whose shared wall counts twice", [[HOUSE], [NEIGHBOUR]], "0 0, 60 0", 4, 40],
    ["through a courtyard", [[HOUSE, COURTYARD]], "0 0, 50 0", 4, 10],
    ["touching a corner", [[HOUSE]], "0 0, 20 20", 0, 0],
    ["along a wall", [[HOUSE]], "0 10, 50 10", 0, 0],
    ["along the opposite wall", [[HOUSE]], "0 -10, 50 -10", 0, 0],
    ["from corner to corner", [[HOUSE]], "0 -20, 40 20", 2, 20 * Math.SQRT2],
    ["along an inner wall, between two wings", [[CONCAVE]], "0 -5, 50 -5", 4, 20],
  ])("%s is that of its walls and metres, both ways", (_, outlines, line, walls, metres) => {
    const obstacles = new Obstacles(outlines.map((rings) => ({ name: "", rings: rings.map(ringOf) })));
    const ends = ringOf(line);
    for (const ray of [rayOf(...ends), rayOf(...ends.toReversed())]) {
      expect(obstacles.lossAlong(ray, { perWall: 1, perMetre: 0 })).toBe(walls);
      expect(obstacles.lossAlong(ray, LOSS)).toBeCloseTo(9 * walls + 0.4 * metres, 9);
    }
  });

  it("is what a check of every wall gives, among random buildings", () => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 1, max: 80 }), (seed, count) => {
        const random = randomStream(seed, "buildings");
        const buildings = randomBuildings(random, count, 500);
        const obstacles = new Obstacles(buildings);
        for (let trial = 0; trial < 30; trial++) {
          const from = randomPoint(random, 800);
          const to = randomPoint(random, 800);
          // Lines along the axes take other paths through the index.
          if (trial < 10) to[trial % 2] = from[trial % 2];
          expect(obstacles.lossAlong(rayOf(from, to), LOSS)).toBeCloseTo(plainLoss(buildings, from, to, LOSS), 6);
        }
      }),
    );
  });
});

it("bounds the loss from below for every ray whose ends are within a margin", () => {
  let positive = 0;
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom(0.5, 3, 10), (seed, margin) => {
      const random = randomStream(seed, "buildings");
      const buildings = randomBuildings(random, 15, 200);
      const ends = [randomPoint(random, 200), randomPoint(random, 200)];
      const bound = new Obstacles(buildings).lossAlong(rayOf(...ends), LOSS, Infinity, margin);
      positive += Number(bound > 0);
      for (let trial = 0; trial < 50; trial++) {
        const moved = ends.map(([x, y]) => {
          const angle = 2 * Math.PI * random.double();
          return [x + margin * Math.cos(angle), y + margin * Math.sin(angle)];
        });
        expect(plainLoss(buildings, ...moved, { perWall: 9, perMetre: 0 })).toBeGreaterThanOrEqual(bound);
      }
    }),
    { numRuns: 300 },
  );
  expect(positive).toBeGreaterThan(50);
});

describe("a link", () => {
  const run = (rows, wkt, keys = {}) =>
    generated(
      {
        traffic: { trace: { file: "t.csv", units: "m", maxSpeed: 1000 } },
        map: { buildings: "b.wkt" },
        radio: { range: 150 },
        ...keys,
      },
      { "t.csv": tableOf(rows), "b.wkt": wkt },
    );
  const house = wktOf([{ rings: [ringOf(HOUSE)] }]);
  const passing = [0, 10, 20].map((time) => ["car", time, 50, 10 * time - 100]);

  it("closes and opens at the moments at which the line passes the corners", async () => {
    // From the origin, the corners at x = 10 hide y from -50 to 50 of the road at x = 50.
    const { links } = await run(passing, house, { infostations: { at: [[0, 0]] } });
    expect(links.map((link) => link.slice(2))).toEqual([
      [0, expect.closeTo(5, 9)],
      [expect.closeTo(15, 9), 20],
    ]);
  });

  it("stays open on a radio that ignores buildings", async () => {
    const keys = { infostations: { at: [[0, 0]] }, radio: { range: 150, buildings: "ignore" } };
    expect((await run(passing, house, keys)).links.map((link) => link.slice(2))).toEqual([[0, 20]]);
  });

  it("is open exactly when a sampled check of every wall finds none, among random buildings", async () => {
    const seen = { open: 0, hidden: 0 };
    await fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const random = randomStream(seed, "town");
        const buildings = randomBuildings(random, 10, 300);
        const rings = buildings.flatMap((building) => building.rings);
        // Each node has its own period, so that their turns do not coincide.
        const nodes = [4, 5, 6, 10].map((period) => ({
          period,
          points: Array.from({ length: 60 / period + 1 }, () => randomPoint(random, 300)),
        }));
        const rows = nodes.flatMap(({ period, points }, id) => points.map((at, index) => [id, index * period, ...at]));
        const { links } = await run(rows, wktOf(buildings), { infostations: { at: [[999, 999]] } });
        const place = ({ period, points }, time) => {
          const index = Math.floor(time / period);
          return points[index].map((from, axis) => from + (points[index + 1][axis] - from) * (time / period - index));
        };
        for (const [b, other] of nodes.entries()) {
          for (const [a, one] of nodes.slice(0, b).entries()) {
            const own = links.filter((link) => link.slice(0, 2).sort().join() === `${a},${b}`);
            for (const [index, link] of own.slice(1).entries()) expect(link[2]).toBeGreaterThan(own[index][3]);
            for (let time = 0.0123457; time < 60; time += 0.05) {
              const from = place(one, time);
              const to = place(other, time);
              const isInRange = Math.hypot(to[0] - from[0], to[1] - from[1]) <= 150;
              const expected = isInRange && crossings(rings, from, to).length === 0;
              if (isInRange) seen[expected ? "open" : "hidden"]++;
              if (own.some(([, , open, close]) => open <= time && time <= close) !== expected)
                expect.fail(`${a}, ${b} at ${time}: expected ${expected}`);
            }
          }
        }
      }),
      { numRuns: 25 },
    );
    expect(Math.min(seen.open, seen.hidden)).toBeGreaterThan(10_000);
  });

  it("comes with a warning where a node stands indoors, or the buildings lie elsewhere", async () => {
    const indoors = await run(passing, house, { infostations: { at: [[20, 0]] } });
    const far = wktOf([{ rings: [ringOf("5000 5000, 5010 5000, 5010 5010")] }]);
    const apart = await run(passing, far, { infostations: { at: [[0, 0]] } });
    expect([indoors.links, indoors.warnings]).toEqual([
      [],
      expect.arrayContaining([expect.stringMatching(/inside a building .*: infostation-\d in line 1$/)]),
    ]);
    expect(apart.warnings).toContainEqual(expect.stringContaining("(5000, 5000) to (5010, 5010)"));
  });
});
