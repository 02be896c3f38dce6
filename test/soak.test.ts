// Random scenarios, protocols and process counts. SOAK_RUNS says how many: `npm run soak` asks for 200.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readRun } from "../index.js";
import { deliveriesOf, expectTruePayloads, expectTrueRanks, expectWithinRange } from "./support/audit.js";
import { alive } from "./support/processes.js";
import { BUSY, TWO_HOP } from "./support/protocol-files.js";
import { tableOf } from "./support/traces.js";
import { ROOT, resultsOf, scratch, succeed } from "./support/twohop.js";

const whole = (min, max) => fc.integer({ min, max });
const oneOf = fc.constantFrom;
const velocity = fc.tuple(whole(10, 40), oneOf(1, -1)).map(([speed, sign]) => speed * sign);
const plain = (keys) => fc.record(keys, { noNullPrototype: true });

const highway = plain({
  road: plain({ length: oneOf(400, 1000), rampSpeed: whole(5, 40), infostations: fc.subarray([0, 250, 400]) }),
  traffic: fc.oneof(
    plain({ rate: oneOf(0.01, 0.1), classes: fc.array(plain({ velocity }), { minLength: 1, maxLength: 4 }) }),
    plain({ rate: oneOf(0.01, 0.1), speeds: plain({ distribution: oneOf("uniform", "normal") }) }),
    plain({ vehicles: fc.array(plain({ enter: whole(-10, 30), velocity }), { minLength: 1, maxLength: 8 }) }),
  ),
  window: oneOf("range", "approach"),
});
const traced = fc.constant({
  road: { infostations: [[0, 0], "0"] },
  traffic: { trace: { file: "trace.csv", units: "m" } },
  window: "range",
});
const twoHopOptions = plain({
  stopWhenDecoded: fc.boolean(),
  encodeWhenDecoded: fc.boolean(),
  broadcast: fc.boolean(),
});

const trials = plain({
  place: fc.oneof(highway, highway, traced),
  walks: fc.array(fc.array(fc.tuple(whole(-200, 200), whole(-200, 200)), { minLength: 2, maxLength: 8 }), {
    minLength: 2,
    maxLength: 6,
  }),
  keys: plain({ seed: fc.nat(), duration: whole(1, 60), step: oneOf(0.05, 0.1, 0.37, 5) }),
  radio: plain({ range: whole(20, 150), channel: oneOf("ideal", "shared"), loss: oneOf(0, 0, 0.3, 1) }),
  rate: fc.oneof(plain({ packetRate: oneOf(0.7, 5, 20) }), plain({ bitRate: oneOf(2000, 9000) })),
  content: plain({
    blockSize: oneOf(5, 17, 64, 2000),
    code: oneOf("uniform", "lt", { name: "lt", decoder: "peeling" }),
  }),
  protocol: fc.oneof(
    oneOf("two-hop", "direct", "epidemic", "cartorrent", "network-coding", "./mine.ts"),
    oneOf("./codeon.ts", "./busy.ts"),
    plain({ options: twoHopOptions }),
  ),
  processes: oneOf("2", "3", "4", "per-node"),
  transport: oneOf("ipc", "tcp"),
});

const CONTENT = readFileSync(join(ROOT, "LICENSE"));
const CODEON = readFileSync(join(ROOT, "examples/codeon.ts"));
const seed = Number(process.env.SOAK_SEED ?? 1);
const sample = fc.sample(trials, { seed, numRuns: Number(process.env.SOAK_RUNS ?? 4), unbiased: true });

it.each(sample)(`holds every invariant in run %$ of seed ${seed}`, async (trial) => {
  const {
    place: { window, ...place },
    walks,
    keys,
    radio,
    rate,
    content,
    protocol,
    processes,
    transport,
  } = trial;
  const scenario = {
    ...keys,
    ...place,
    radio: { ...radio, ...rate, window },
    content: { ...content, file: "data" },
    protocol,
  };
  const rows = walks.flatMap((walk, id) => walk.map(([x, y], index) => [id, 3 * id + 7 * index, x, y]));
  const [cwd, temporary] = [
    scratch({
      "s.json": scenario,
      data: CONTENT,
      "trace.csv": tableOf(rows),
      "mine.ts": TWO_HOP,
      "codeon.ts": CODEON,
      "busy.ts": BUSY,
    }),
    scratch(),
  ];
  const on = async (out, ...flags) => {
    await succeed(["run", "s.json", "--log", "packets", "--out", out, ...flags], { cwd, env: { TMPDIR: temporary } });
    return readRun(join(cwd, out));
  };
  const [run, alone] = await Promise.all([
    on("many", "--processes", processes, "--transport", transport),
    on("one", "--processes", "1"),
  ]);
  expect([
    alive([run, alone].flatMap(({ execution }) => execution.hosts.map(({ pid }) => pid))),
    readdirSync(temporary),
  ]).toEqual([[], []]);
  expect(resultsOf(run), JSON.stringify(scenario)).toEqual(resultsOf(alone));

  const deliveries = await deliveriesOf(run);
  const { vehicles, packets } = run.summary;
  const overLinks = run.contacts().reduce((sum, { aToB, bToA }) => sum + aToB + bToA, 0);
  expect([vehicles.verified, overLinks, deliveries.length]).toEqual([
    vehicles.decoded,
    packets.delivered,
    packets.delivered,
  ]);
  expectTruePayloads(run, deliveries, CONTENT);
  if (content.code.decoder !== "peeling") expectTrueRanks(run, deliveries);
  if (!("trace" in place.traffic)) expectWithinRange(run, deliveries);
});
