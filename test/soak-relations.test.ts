// What holds between two runs, on random scenarios. SOAK_RUNS and SOAK_SEED are as for soak.test.ts.
import fc from "fast-check";
import { expect, it } from "vitest";
import { scriptLinks } from "../index.js";
import { IDLE_KEYS, outcomeOf } from "./support/idle-keys.js";
import { inputsOf, SOAK_RUNS, SOAK_SEED, scenarioOf, TRIALS } from "./support/soak-scenarios.js";
import { tableOf } from "./support/traces.js";
import { emulate } from "./support/twohop.js";

const whole = (min, max) => fc.integer({ min, max });
const sample = (arbitrary, numRuns, seed = SOAK_SEED) => fc.sample(arbitrary, { seed, numRuns, unbiased: true });
const QUICKLY = ["--processes", "1", "--no-payload"];

const keyNames = Object.keys(IDLE_KEYS);
const keysToAdd = sample(fc.subarray(keyNames, { minLength: 2 }), SOAK_RUNS);

it.each(TRIALS.map((trial, index) => [trial, keysToAdd[index]]))(
  `gives the same results with keys that have no effect, in run %$ of seed ${SOAK_SEED}`,
  async (trial, names) => {
    const scenario = scenarioOf({ ...trial, fault: undefined });
    const changed = names.reduce((keys, name) => IDLE_KEYS[name](keys), scenario);
    const [plain, other] = await Promise.all(
      [scenario, changed].map((keys) => emulate(keys, QUICKLY, inputsOf(trial))),
    );
    expect(outcomeOf(other), `${names}: ${JSON.stringify(scenario)}`).toEqual(outcomeOf(plain));
  },
);

const VEHICLES = [..."abcdef"];
const PROTOCOLS = ["two-hop", "direct", "epidemic", "cartorrent", "network-coding", "spray-and-wait", "prophet"];
const REPLICATIONS = 40;

/** Files of several sizes, more than the links have room for: of infostations, of one vehicle, and its messages. */
const studies = fc.record({
  protocol: fc.constantFrom(...PROTOCOLS),
  channel: fc.constantFrom("ideal", "ideal", "shared", "802.11p"),
  sizes: fc.array(fc.constantFrom(1, 1, 2, 8), { minLength: 12, maxLength: 12 }),
  at: fc.constantFrom(undefined, 0.5),
  buffer: fc.constantFrom(undefined, 24_000),
});

/** One replication's contacts. The first is open from the start, as on a ramp. */
const meetings = fc
  .array(fc.tuple(fc.shuffledSubarray([...VEHICLES, "infostation"], { minLength: 2, maxLength: 2 }), whole(3, 9)), {
    minLength: 12,
    maxLength: 12,
  })
  .map((all) => all.map(([pair, tenths], turn) => [...pair, turn + 1, turn + 1 + tenths / 10]))
  .map((links) => [["infostation", "b", 0, 0.9], ["a", "c", 0, 0.9], ...links]);

const AS_WRITTEN = { node: (id) => id, file: (id) => id, group: (name) => name, order: (list) => list };
const REWRITTEN = {
  node: (id) => (id === "infostation" ? id : VEHICLES.toReversed()[VEHICLES.indexOf(id)]),
  file: (id) => `other-${99 - Number(id)}`,
  group: (name) => `the-${name}-ones`,
  order: (list) => list.toReversed(),
};

/** The downloads that were decoded: of each file, at each vehicle, and of the first half of each kind of file. */
async function decodedIn({ protocol, channel, sizes, at, buffer }, links, seed, { node, file, group, order }) {
  const origins = [{}, { source: node("a") }, { source: node("a"), for: group("near") }];
  // 802.11p is some hundred times as fast, so its files are longer and its time is shorter.
  const [pace, blocks] = channel === "802.11p" ? [0.25, 2] : [1, 1];
  const files = sizes.map((size, index) => ({
    id: file(String(index)),
    size: 2000 * blocks * size,
    at: at && at * pace,
    ...origins[index % 3],
  }));
  const groups = [
    [group("near"), { ids: [node("c"), node("d")], buffer }],
    [group("far"), { share: 0.3, wants: 4 }],
    [group("idle"), { share: 0.2, relays: false }],
  ];
  const set = {
    ...{ seed, step: 0.05 * pace, "radio.channel": channel, "radio.bitRate": channel === "802.11p" ? 3e6 : 400_000 },
    ...{ "content.files": order(files), "content.blockSize": 2000, groups: Object.fromEntries(order(groups)) },
  };
  const timed = links.map(([a, b, open, close]) => [node(a), node(b), open * pace, close * pace]);
  const nodes = await scriptLinks(protocol, timed, {
    set,
    nodes: Object.fromEntries(VEHICLES.map((id) => [id, {}])),
  });
  const table = VEHICLES.map((id) => files.map((one) => Number(nodes[node(id)].downloads[one.id]?.verified ?? 0)));
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const byFile = files.map((_, index) => sum(table.map((row) => row[index])));
  const earlyLessLate = [0, 1, 2].map((kind) => byFile[kind] + byFile[kind + 3] - byFile[kind + 6] - byFile[kind + 9]);
  return [sum(byFile), ...byFile, ...table.map(sum), ...earlyLessLate];
}

it.each(sample(studies, Math.ceil(SOAK_RUNS / 4)).map((study, index) => [study, index]))(
  `changes no mean by more than chance when files, groups and nodes are renamed and reordered, in study %$ of seed ${SOAK_SEED}`,
  async (study, index) => {
    const differences = [];
    let decoded = 0;
    for (const [seed, links] of sample(meetings, REPLICATIONS, 1000 * SOAK_SEED + index).entries()) {
      const one = await decodedIn(study, links, seed, AS_WRITTEN);
      const other = await decodedIn(study, links, seed, REWRITTEN);
      differences.push(one.map((value, figure) => value - other[figure]));
      decoded += one[0];
    }
    expect(decoded).toBeGreaterThan(REPLICATIONS);
    // If the spelling does not matter, each difference is as likely to have either sign. By Hoeffding's inequality,
    // their sum then exceeds 5 times the root of their squares' sum with a chance of under 1 in 100,000.
    const scores = differences[0].map((_, figure) => {
      const own = differences.map((row) => row[figure]);
      return Math.abs(own.reduce((total, value) => total + value)) / (Math.hypot(...own) || 1);
    });
    expect(Math.max(...scores), `${JSON.stringify(study)}: ${scores.map((score) => score.toFixed(1))}`).toBeLessThan(5);
  },
);

const towns = fc.record({
  walks: fc.array(fc.array(fc.tuple(whole(0, 300), whole(0, 300)), { minLength: 7, maxLength: 7 }), {
    minLength: 8,
    maxLength: 8,
  }),
  messages: fc.array(
    fc.tuple(fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7], { minLength: 2, maxLength: 2 }), whole(0, 50)),
    {
      minLength: 20,
      maxLength: 20,
    },
  ),
  range: whole(15, 40),
  ttl: whole(10, 40),
  buffer: whole(1, 6),
  channel: fc.constantFrom("ideal", "shared"),
});

it.each(sample(towns, Math.ceil(SOAK_RUNS / 4)))(
  `delivers no less by an uncongested epidemic with more buffer, range or time, in town %$ of seed ${SOAK_SEED}`,
  async ({ walks, messages, range, ttl, buffer, channel }) => {
    const rows = walks.flatMap((walk, id) => walk.map(([x, y], index) => [`n${id}`, 20 * index, x, y]));
    const files = messages.map(([[source, to], at]) => ({ size: 100, source: `n${source}`, for: `n${to}`, at }));
    const scenario = {
      ...{ step: 0.01, protocol: "epidemic", traffic: { trace: { file: "trace.csv", units: "m", end: 60 } } },
      ...{ radio: { range, channel, bitRate: "2 Mb/s" }, content: { files, ttl, blockSize: 100 } },
    };
    const delivered = async (...sets) => {
      const flags = [...QUICKLY, ...sets.flatMap((one) => ["--set", one])];
      const run = await emulate(scenario, flags, { "trace.csv": tableOf(rows) });
      return run.downloads().flatMap(({ file, decodedAt }) => (decodedAt === null ? [] : [file]));
    };
    const [usual, tight, ...richer] = await Promise.all([
      delivered(),
      delivered(`groups.default.buffer=${120 * buffer}`),
      delivered(`radio.range=${2 * range}`),
      delivered(`content.ttl=${2 * ttl}`),
      delivered("traffic.trace.end=120"),
    ]);
    expect(richer[0].length).toBeGreaterThan(0);
    expect(usual).toEqual(expect.arrayContaining(tight));
    for (const more of richer) expect(more).toEqual(expect.arrayContaining(usual));
  },
);
