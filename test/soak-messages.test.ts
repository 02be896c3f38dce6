// What holds in every run with generated messages, on random scenarios.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { roundTime } from "../src/base/time.js";
import { findPython } from "./support/needs.js";
import { SOAK_RUNS, SOAK_SEED } from "./support/soak-scenarios.js";
import { emulate, ROOT, resultsOf, succeed } from "./support/twohop.js";

const oneOf = fc.constantFrom;
const plain = (keys) => fc.record(keys, { noNullPrototype: true });
const python = findPython();
const ROUTERS = ["direct", "epidemic", "spray-and-wait", "prophet", "prophet-v2", "maxprop", "first-contact"];
const routers = fc.oneof(
  { weight: 4, arbitrary: plain({ name: oneOf(...ROUTERS), options: plain({ queue: oneOf("oldest", "random") }) }) },
  oneOf("./router.ts", ...(python ? [{ command: [python, "router.py"] }] : [])),
);
const buffer = oneOf(undefined, 2500, { size: 6000, drop: "random" }, { size: 6000, drop: "newest" });

const PLACES = {
  field: { map: { size: [150, 150] }, traffic: { count: 7, movement: { model: "random-waypoint", speed: [3, 15] } } },
  grid: { map: { grid: { columns: 2, rows: 2, block: 80 } }, traffic: { count: 7 } },
  highway: { road: { length: 500 }, traffic: { rate: 0.3 } },
};

const trials = plain({
  place: oneOf(...Object.keys(PLACES)),
  keys: plain({ seed: fc.nat(), step: oneOf(0.05, 0.1, 0.37, 2), protocol: routers }),
  radio: plain({
    range: oneOf(20, 60),
    channel: oneOf("exclusive", "exclusive", "exclusive", "ideal", "shared"),
    roundToStep: fc.boolean(),
    control: oneOf("free", "airtime"),
    ranges: oneOf("larger", "smaller"),
    bitRate: oneOf(8000, 2e5),
    loss: oneOf(0, 0, 0.3),
  }),
  far: oneOf(undefined, { range: 100, bitRate: 5e4 }),
  some: plain({
    buffer,
    range: oneOf(undefined, 40),
    relays: oneOf(true, true, false),
    protocol: oneOf(undefined, undefined, "epidemic"),
  }),
  buffer,
  messages: plain({
    every: oneOf(4, [1, 5]),
    size: oneOf(1, [300, 3000]),
    to: oneOf(undefined, undefined, { any: "infostations" }, "infostations"),
    ttl: oneOf(undefined, 25),
  }),
  file: oneOf(undefined, undefined, undefined, 3000),
  processes: oneOf("2", "3", "per-node"),
});

function scenarioOf({ place, keys, radio, far, some, buffer: usualBuffer, messages, file }) {
  return {
    ...keys,
    ...PLACES[place],
    duration: place === "highway" ? 30 : 90,
    infostations: { at: place === "highway" ? [0, 300] : [[40, 0]] },
    radio,
    radios: far && { far },
    groups: { some: { share: 0.4, ...some, radios: far && ["main", "far"] }, default: { buffer: usualBuffer } },
    content: { messages, size: file },
  };
}

const EXAMPLES = Object.fromEntries(
  ["router.ts", "router.py"].map((name) => [name, readFileSync(join(ROOT, "examples", name))]),
);

function expectTrueCopies(run) {
  const copies = run.copies();
  const messages = new Map(run.messages().map((row) => [row.id, row]));
  const groups = new Map(run.vehicles().map(({ id, group }) => [id, run.scenario.groups[group]]));
  for (const { message, node, from, receivedAt, endedAt } of copies) {
    expect(receivedAt).toBeGreaterThanOrEqual(messages.get(message).createdAt);
    const stepLater = roundTime(receivedAt + run.scenario.step);
    const held = copies.filter((one) => one.node === node && one.receivedAt <= receivedAt && one.endedAt > stepLater);
    const bytes = held.reduce((sum, one) => sum + messages.get(one.message).size, 0);
    expect([endedAt >= receivedAt, bytes <= (groups.get(node)?.buffer?.size ?? Infinity)]).toEqual([true, true]);
    if (from === "") continue;
    const isLinked = ({ a, b, open, close }) =>
      [a, b].includes(from) && [a, b].includes(node) && open <= receivedAt && receivedAt <= close + 1e-6;
    const hadIt = (one) => one.node === from && one.message === message && one.receivedAt <= receivedAt;
    expect([run.contacts().some(isLinked), copies.some(hadIt), groups.get(from)?.relays]).toEqual([true, true, true]);
  }
}

it.each(fc.sample(trials, { seed: SOAK_SEED, numRuns: SOAK_RUNS, unbiased: true }))(
  `holds every invariant of messages in run %$ of seed ${SOAK_SEED}`,
  async (trial) => {
    const scenario = scenarioOf(trial);
    const [run, alone] = await Promise.all(
      [trial.processes, "1"].map((processes) => emulate(scenario, ["--processes", processes], EXAMPLES)),
    );
    expect(resultsOf(run), JSON.stringify(scenario)).toEqual(resultsOf(alone));
    const { created, delivered, verified } = run.summary.messages;
    const arrived = run.messages().filter(({ deliveredAt }) => deliveredAt !== null);
    expect([created, delivered, verified]).toEqual([run.messages().length, arrived.length, arrived.length]);
    for (const { source, path, hops, latency } of arrived) {
      expect([path.split(" ")[0], path.split(" ").length - 1], JSON.stringify(scenario)).toEqual([source, hops]);
      expect(latency).toBeLessThanOrEqual(trial.messages.ttl ?? Infinity);
    }
    expectTrueCopies(run);
    await succeed(["inspect", run.folder, run.messages()[0].source]);
  },
);
