// What holds in every run that has a map, buildings, messages, requests, caches and cellular together, on random scenarios.
import fc from "fast-check";
import { expect, it } from "vitest";
import { randomStream } from "../src/base/random.js";
import { tracksOf } from "../src/results/folder/read-run.js";
import { positionAt } from "./support/maps.js";
import { crossings, randomBuildings, wktOf } from "./support/plain-walls.js";
import { SOAK_RUNS, SOAK_SEED } from "./support/soak-scenarios.js";
import { emulate, resultsOf, succeed } from "./support/twohop.js";

const oneOf = fc.constantFrom;
const plain = (keys) => fc.record(keys, { noNullPrototype: true });
const mostly = (value) => fc.oneof({ weight: 3, arbitrary: value }, fc.constant(undefined));

const trials = plain({
  seed: fc.nat(),
  step: oneOf(0.1, 0.37, 2),
  protocol: oneOf("two-hop", "direct", "epidemic", "spray-and-wait", "prophet"),
  model: oneOf("shortest-path", "map-walk", "random-waypoint"),
  radio: plain({
    range: oneOf(40, 120),
    channel: oneOf("ideal", "shared", "exclusive"),
    bitRate: oneOf(5e4, 2e5),
    loss: oneOf(0, 0, 0.3),
    buildings: oneOf("block", "block", "ignore"),
  }),
  requests: mostly(plain({ rate: oneOf("2/min", "20/min"), deadline: oneOf(undefined, 3, 20) })),
  messages: mostly(plain({ every: oneOf(3, [1, 9]), size: oneOf(100, [300, 3000]), ttl: oneOf(undefined, 20) })),
  cache: mostly(plain({ size: oneOf(3000, 12_000), policy: oneOf("lru", "fifo", "lfu", "random") })),
  backhaul: plain({ bitRate: oneOf(3e4, 1e6), delay: oneOf(0, 0.05) }),
  cellular: mostly(plain({ bitRate: oneOf(2e4, 1e6), delay: oneOf(0, 0.08) })),
  buffer: oneOf(undefined, 8000),
  processes: oneOf("2", "3"),
});

function scenarioOf({ model, requests, messages, cache, backhaul, buffer, processes: _, ...keys }) {
  return {
    ...keys,
    duration: 40,
    map: { roads: "roads.wkt", buildings: "houses.wkt" },
    traffic: { count: 6, movement: { model, speed: [5, 15] } },
    infostations: { at: { count: 2 }, cache, backhaul },
    groups: { default: { buffer } },
    content: { files: { count: 8, size: 3000, zipf: 0.8 }, blockSize: 500, requests, messages },
  };
}

const ROADS = "LINESTRING (-100 -100, 100 -100, 100 100, -100 100, -100 -100, 0 10, 100 100)";

/** The stored tracks are thinned, so a link counts as blocked only if it is so at three moments. */
function expectInSight(run, buildings) {
  const tracks = tracksOf(run);
  const rings = buildings.flatMap((building) => building.rings);
  const legsOf = (id) => tracks.filter((leg) => leg.id === id);
  for (const { a, b, open, close } of run.contacts()) {
    if (legsOf(a).length === 0 || legsOf(b).length === 0 || close - open < 1) continue;
    const isBlockedAt = (share) =>
      crossings(rings, ...[a, b].map((id) => positionAt(legsOf(id), open + share * (close - open)))).length > 0;
    expect([0.25, 0.5, 0.75].every(isBlockedAt), `${a} and ${b} from ${open} s`).toBe(false);
  }
}

it.each(fc.sample(trials, { seed: SOAK_SEED, numRuns: SOAK_RUNS, unbiased: true }))(
  `holds every invariant of a town in run %$ of seed ${SOAK_SEED}`,
  async (trial) => {
    const scenario = scenarioOf(trial);
    const buildings = randomBuildings(randomStream(trial.seed, "houses"), 5, 160);
    const files = { "roads.wkt": ROADS, "houses.wkt": wktOf(buildings) };
    const [run, alone] = await Promise.all(
      [trial.processes, "1"].map((processes) => emulate(scenario, ["--processes", processes], files)),
    );
    expect(resultsOf(run), JSON.stringify(scenario)).toEqual(resultsOf(alone));

    const { downloads, messages } = run.summary;
    const delivered = run.messages().filter(({ deliveredAt }) => deliveredAt !== null);
    expect([downloads.verified, messages?.verified ?? 0]).toEqual([downloads.decoded, delivered.length]);
    for (const { rank, blocks, decodedAt, downloadTime, deadline, inTime, fromCellular } of run.downloads()) {
      expect(rank === blocks).toBe(decodedAt !== null);
      if (deadline !== null) expect(inTime).toBe(downloadTime !== null && downloadTime <= deadline);
      if (!scenario.cellular) expect(fromCellular ?? 0).toBe(0);
    }
    if (scenario.radio.buildings === "block") expectInSight(run, buildings);
    await Promise.all([succeed(["inspect", run.folder, "car-1"]), succeed(["report", run.folder])]);
  },
);
