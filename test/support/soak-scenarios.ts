// Random scenarios, protocols, process counts and faults. SOAK_RUNS says how many: `npm run soak` asks for 500.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { findPython } from "./needs.js";
import { BUSY, TWO_HOP } from "./protocol-files.js";
import { tableOf } from "./traces.js";
import { ROOT } from "./twohop.js";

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
const fieldModels = oneOf("random-waypoint", "random-walk", "fixed");
const generated = plain({
  map: oneOf({ grid: { columns: 2, rows: 3, block: 120 } }, { roads: "roads.wkt" }),
  traffic: plain({
    count: whole(2, 8),
    movement: fc.oneof(
      plain({ model: fc.oneof(oneOf("shortest-path", "map-walk"), fieldModels), pause: oneOf(0, [0, 20]) }),
      fc.constant({ model: "route", stops: "roads.wkt", speed: [5, 30] }),
    ),
    warmup: oneOf(undefined, 0, 100),
  }),
  infostations: plain({ at: plain({ count: whole(0, 3) }) }),
  window: fc.constant("range"),
});
const meeting = fc.constant({
  traffic: { count: 6, movement: { model: "poisson-contacts", interval: 40, duration: [1, 9] } },
  infostations: { at: ["car-1"] },
  window: "range",
});
const twoHopOptions = plain({
  stopWhenDecoded: fc.boolean(),
  encodeWhenDecoded: fc.boolean(),
  broadcast: fc.boolean(),
});

const maybe = (value) => fc.oneof(fc.constant(undefined), value);
const python = findPython();
const protocols = fc.oneof(
  oneOf("two-hop", "direct", "epidemic", "cartorrent", "network-coding", "spray-and-wait", "prophet"),
  oneOf("epidemic", "cartorrent", "network-coding"),
  oneOf("./mine.ts", "./codeon.ts", "./busy.ts", ...(python ? [{ command: [python, "codeon.py"] }] : [])),
  plain({ options: twoHopOptions }),
);
const group = {
  range: maybe(whole(20, 200)),
  relays: oneOf(true, true, false),
  wants: oneOf("all", "all", "none", 1),
  buffer: maybe(plain({ size: oneOf(2300, 6000), drop: oneOf("oldest", "newest", "random") })),
};
const lifetime = { at: maybe(whole(-5, 30)), ttl: maybe(whole(5, 60)) };

const trials = plain({
  place: fc.oneof(highway, highway, highway, traced, generated, generated, meeting),
  walks: fc.array(fc.array(fc.tuple(whole(-200, 200), whole(-200, 200)), { minLength: 2, maxLength: 8 }), {
    minLength: 2,
    maxLength: 6,
  }),
  keys: plain({ seed: fc.nat(), duration: whole(1, 60), step: oneOf(0.05, 0.1, 0.37, 5) }),
  radio: plain({
    range: whole(20, 150),
    channel: oneOf("ideal", "ideal", "shared", "shared", "802.11p"),
    loss: oneOf(0, 0, 0, 0.3, 0.3, 1),
  }),
  rate: fc.oneof(plain({ packetRate: oneOf(0.7, 5, 20) }), plain({ bitRate: oneOf(2000, 9000) })),
  blockSize: oneOf(5, 17, 64, 2000),
  code: fc.oneof(
    oneOf("uniform", "lt", { name: "lt", decoder: "peeling" }),
    plain({ field: oneOf(2, 256), generation: maybe(whole(1, 20)), systematic: fc.boolean() }),
    plain({ name: fc.constant("lt"), generation: whole(3, 20), degrees: maybe(fc.constant([1])) }),
  ),
  files: maybe(
    fc.tuple(
      plain({ id: fc.constant("data"), popularity: oneOf(1, 5) }),
      plain({ id: fc.constant("half"), source: oneOf(undefined, "some"), ...lifetime }),
      plain({ id: fc.constant("note"), source: oneOf("some", "default"), for: oneOf("some", "default"), ...lifetime }),
    ),
  ),
  groups: maybe(
    plain({ some: plain({ share: oneOf(0.3, 0.6), protocol: maybe(protocols), ...group }), default: plain(group) }),
  ),
  protocol: protocols,
  processes: oneOf("2", "2", "3", "4", "per-node"),
  transport: oneOf("ipc", "tcp"),
  fault: oneOf(...Array(8), "throw new Error('broken')", "process.kill(process.pid, 'SIGKILL')"),
});

export const LICENSE = readFileSync(join(ROOT, "LICENSE"));
export const CONTENT = { data: LICENSE, half: LICENSE.subarray(300, 800), note: LICENSE.subarray(0, 70) };
const EXAMPLES = Object.fromEntries(
  ["codeon.ts", "codeon.py"].map((name) => [name, readFileSync(join(ROOT, "examples", name))]),
);

export const SOAK_SEED = Number(process.env.SOAK_SEED ?? 1);
export const SOAK_RUNS = Number(process.env.SOAK_RUNS ?? 4);
export const TRIALS = fc.sample(trials, { seed: SOAK_SEED, numRuns: SOAK_RUNS, unbiased: true });

/** 802.11p sends hundreds of frames a second, so it gets a few vehicles that are soon gone. */
const BRIEF = {
  road: { length: 60, rampSpeed: 40 },
  traffic: { vehicles: [40, -30, 25].map((velocity, index) => ({ velocity, enter: 0.2 * index })) },
};

export function scenarioOf({
  place: { window, ...place },
  keys,
  radio,
  rate,
  blockSize,
  code,
  files,
  groups,
  protocol,
  fault,
}) {
  const onFrames = radio.channel === "802.11p";
  const content = files ? { files: files.map((file) => ({ ...file, file: file.id })) } : { file: "data" };
  return {
    ...keys,
    ...(onFrames ? BRIEF : place),
    radio: onFrames ? { ...radio, range: 15, bitRate: 3e6 } : { ...radio, ...rate, window },
    content: { ...content, blockSize: onFrames ? Math.max(blockSize, 300) : blockSize, code },
    groups: groups ?? (files && { some: { share: 0.5 } }),
    protocol: fault ? "./faulty.ts" : protocol,
  };
}

/** The files that a trial's scenario names. */
export function inputsOf({ walks, fault }) {
  const rows = walks.flatMap((walk, id) => walk.map(([x, y], index) => [id, 3 * id + 7 * index, x, y]));
  const faulty = `export default { name: "f", vehicle: (node) => ({ onLinkDown() { if (node.random() < 0.3) ${fault}; } }) };`;
  return {
    ...CONTENT,
    ...EXAMPLES,
    "trace.csv": tableOf(rows),
    "roads.wkt": "LINESTRING (0 0, 200 0, 200 300, 0 120, 0 0)\nLINESTRING (200 0, 90 120, 0 120)",
    "mine.ts": TWO_HOP,
    "busy.ts": BUSY,
    "faulty.ts": faulty,
  };
}
