import fc from "fast-check";
import { expect, it } from "vitest";
import { arrivals } from "../../../src/mobility/arrivals.js";
import { highway } from "../../../src/mobility/highway.js";
import { startOf } from "../../../src/mobility/mobility.js";
import { loadScenario } from "../../../src/scenario/loading/load.js";
import { readScenario } from "../../../src/scenario/loading/source.js";

const scenarioOf = (keys) => loadScenario(readScenario(keys)).scenario;
const mean = (values) => values.reduce((sum, one) => sum + one) / values.length;

const roads = fc.record({
  window: fc.constantFrom("range", "approach"),
  range: fc.integer({ min: 10, max: 400 }),
  infostations: fc.uniqueArray(fc.constantFrom(0, 150, 500, 1000)),
  vehicles: fc.array(
    fc.record({ enter: fc.integer({ min: -20, max: 60 }), velocity: fc.constantFrom(10, 20, 21, 35, -10, -20, -33) }),
    { minLength: 1, maxLength: 6 },
  ),
});

/** The rules of the highway, at one moment. */
function linkedAt(time, a, b, { window, range }) {
  const entrance = b.velocity > 0 ? 0 : 1000;
  if (a.velocity === 0 && a.at === entrance && time < b.enter) return time > b.enter - range / 5;
  const x = (node) => node.at ?? (node.velocity > 0 ? 0 : 1000) + node.velocity * (time - node.enter);
  if ([a, b].some((node) => x(node) < 0 || x(node) > 1000)) return false;
  const gap = x(b) - x(a);
  return Math.abs(gap) <= range + 1e-9 && (window === "range" || gap * (a.velocity - b.velocity) > 0);
}

it("finds the links that dense sampling finds, in order of time", () => {
  fc.assert(
    fc.property(roads, ({ window, range, infostations, vehicles }) => {
      const road = { length: 1000, rampSpeed: 5, infostations };
      const events = [...highway(scenarioOf({ road, radio: { window, range }, traffic: { vehicles } })).events];
      expect(events.map(startOf)).toEqual(events.map(startOf).sort((a, b) => a - b));
      const nodes = events
        .filter(({ kind }) => kind !== "contact")
        .map((plan) => (plan.kind === "vehicle" ? plan : { ...plan, velocity: 0, at: infostations[plan.number] }));
      for (const b of nodes.filter(({ kind }) => kind === "vehicle")) {
        for (const a of nodes.filter(({ number }) => number < b.number)) {
          const links = events.filter((event) => event.a?.id === a.id && event.b.id === b.id);
          expect(links.length).toBeLessThan(2);
          for (let time = -101.0123457; time < 170; time += 0.25) {
            const found = links.some(({ open, close }) => open <= time && time <= close);
            if (found !== linkedAt(time, a, b, { window, range })) expect.fail(`${a.id}, ${b.id} at ${time}: ${found}`);
          }
        }
      }
    }),
  );
});

it("draws Poisson arrivals by share, for one longest trip before and after the measured time", () => {
  const classes = [
    { velocity: 10, share: 3 },
    { velocity: -30, share: 1 },
  ];
  const all = [...arrivals(scenarioOf({ duration: 10_000, road: { length: 10_000 }, traffic: { rate: 2, classes } }))];
  const measured = all.filter((one) => one.measured);
  expect(measured).toEqual(all.filter(({ enter }) => enter >= 0 && enter < 10_000));
  expect(Math.abs(measured.length - 20_000)).toBeLessThan(4 * Math.sqrt(20_000));
  expect(mean(measured.map(({ velocity }) => Number(velocity > 0)))).toBeCloseTo(0.75, 1);
  const gaps = all.slice(1).map(({ enter }, i) => enter - all[i].enter);
  expect(mean(gaps.map((gap) => Number(gap > 0.5)))).toBeCloseTo(Math.exp(-1), 1);
  expect(all[0].enter).toBeCloseTo(-1000, -1);
  expect(all.at(-1).enter).toBeCloseTo(11_000, -1);
});

it.each([
  [{ min: 20, max: 35 }, 27.5],
  // A half-normal: the mean is min + deviation * sqrt(2 / pi).
  [{ distribution: "normal", min: 20, max: 80, mean: 20, deviation: 5 }, 20 + 5 * Math.sqrt(2 / Math.PI)],
])("draws speeds from %j", (speeds, expected) => {
  const all = [
    ...arrivals(scenarioOf({ duration: 40_000, traffic: { rate: 1, speeds: { ...speeds, reverseShare: 0.2 } } })),
  ];
  const drawn = all.map(({ velocity }) => Math.abs(velocity));
  expect(Math.abs(mean(drawn) - expected)).toBeLessThan((4 * 4.4) / Math.sqrt(all.length));
  expect(drawn.every((speed) => speed >= speeds.min && speed <= speeds.max)).toBe(true);
  expect(mean(all.map(({ velocity }) => Number(velocity < 0)))).toBeCloseTo(0.2, 1);
});
