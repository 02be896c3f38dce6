// How many packets a file takes, and how long.
import type { Code } from "../coding/code.js";
import type { Observation } from "../study/observation.js";
import { meanExcess, packetsNeeded, spanProbability } from "../theory/packets-needed.js";
import type { Claim } from "./claim.js";
import { bothWays, type Experiment, gainClaim, paperRoad, type Topic } from "./experiment.js";

const PACKET_RATE = 100;
const FAILURE = 1 / 16;
const UNIFORM_BLOCKS = 64;
const LT_BLOCKS = 500;
const PEELING: Code = { name: "lt", c: 0.1, delta: FAILURE, decoder: "peeling" };

/** Vehicles that never meet, and whose ramp gives `times` K packets, so that each is an independent trial. */
function trials(blocks: number, code: Code, vehicles: Experiment["vehicles"], times = 3): Experiment {
  const road = { length: 100, rampSpeed: (10 * PACKET_RATE) / (times * blocks) };
  const content = { size: 4 * blocks, blockSize: 4, code };
  return {
    keys: paperRoad(road, { rate: 0.1, classes: [{ velocity: 50 }] }, { range: 10, packetRate: PACKET_RATE }, content),
    vehicles,
  };
}

const uniform = trials(UNIFORM_BLOCKS, { name: "uniform" }, { quick: 800, full: 8000 });
const peeling = trials(LT_BLOCKS, PEELING, { quick: 60, full: 600 });
const byRank = trials(LT_BLOCKS, { ...PEELING, decoder: "rank" }, peeling.vehicles);

function packetsTaken({ downloadTime, fromRamp }: Observation): number {
  return Math.min(fromRamp + 1, Math.round((downloadTime ?? Infinity) * PACKET_RATE));
}

export const packets: Topic = {
  name: "packets",
  experiments: [uniform, peeling, byRank],
  claims(find): Claim[] {
    const needed = (blocks: number, code: Code): ReturnType<typeof packetsNeeded> =>
      packetsNeeded({ size: blocks, blockSize: 1, blocks, code }, FAILURE);
    const failures = (experiment: Experiment, limit: number): number[] =>
      find(experiment).means((vehicle) => Number(packetsTaken(vehicle) > limit));
    const uniformBound = needed(UNIFORM_BLOCKS, { name: "uniform" }).uniform;
    const ltBound = needed(LT_BLOCKS, PEELING).lt;
    const excess = find(uniform).means((vehicle) => packetsTaken(vehicle) - UNIFORM_BLOCKS);
    const failing = (extra: number): number => 1 - spanProbability(UNIFORM_BLOCKS, extra);
    return [
      {
        text: "Uniform: mean beyond K",
        unit: "packets",
        rule: "exact",
        predicted: meanExcess(UNIFORM_BLOCKS),
        samples: excess,
      },
      {
        text: "Uniform: share failing with K",
        unit: "",
        rule: "exact",
        predicted: failing(0),
        samples: failures(uniform, UNIFORM_BLOCKS),
      },
      {
        text: "Uniform: failing with K + log2(1/ε), ε = 1/16",
        unit: "",
        rule: "exact",
        predicted: failing(uniformBound - UNIFORM_BLOCKS),
        samples: failures(uniform, uniformBound),
      },
      {
        text: "LT, peeling: failing with K + 2S log2(S/ε)",
        unit: "",
        rule: "atMost",
        predicted: FAILURE,
        samples: failures(peeling, ltBound),
      },
      gainClaim(
        "LT: peeling needs more than rank, K = 500",
        find(peeling).means(packetsTaken),
        find(byRank).means(packetsTaken),
        "packets",
      ),
    ];
  },
};

/** K = 30 leaves the last generation short. */
const CODES: [text: string, blocks: number, code: Code, vehicles: Experiment["vehicles"], times: number][] = [
  ["GF(256): mean beyond K", 4, { name: "uniform", field: 256 }, { quick: 2000, full: 20_000 }, 3],
  [
    "GF(2), K = 30 in generations of 8: mean beyond K",
    30,
    { name: "uniform", generation: 8 },
    { quick: 300, full: 3000 },
    8,
  ],
  [
    "GF(256), the same: mean beyond K",
    30,
    { name: "uniform", field: 256, generation: 8 },
    { quick: 300, full: 3000 },
    8,
  ],
];
const codeTrials = CODES.map(([, ...given]) => trials(...given));

export const codes: Topic = {
  name: "codes",
  experiments: codeTrials,
  claims: (find) =>
    CODES.map(([text, blocks], index): Claim => {
      const found = find(codeTrials[index]);
      const predicted = (found.prediction.packetsNeeded.own?.mean as number) - blocks;
      return {
        text,
        unit: "packets",
        rule: "exact",
        predicted,
        samples: found.means((vehicle) => packetsTaken(vehicle) - blocks),
      };
    }),
};

const sixSegments: Experiment = {
  keys: paperRoad(
    { length: 6000, rampSpeed: 10, infostations: [0, 1000, 2000, 3000, 4000, 5000, 6000] },
    { rate: 0.3, classes: bothWays(20) },
    { range: 10, packetRate: 80 },
    { size: 800, blockSize: 1 },
  ),
  vehicles: { quick: 500, full: 2500 },
};

export const download: Topic = {
  name: "download",
  experiments: [sixSegments],
  claims(find) {
    const found = find(sixSegments);
    const { downloadTime, throughput } = found.prediction;
    const predicted = downloadTime.mean as number;
    // A surplus of vehicles raises the throughput, and shortens the download in proportion. Half of them are oncoming.
    const { packetRate, range } = found.setting;
    const gains = found.surplusDensity(() => true).map((surplus) => (packetRate * range * surplus) / 4 / throughput);
    // The few that never decode count with their whole trip.
    const times = found.means((vehicle) => vehicle.downloadTime ?? vehicle.leave - vehicle.enter);
    const samples = times.map((time, index) => time + predicted * gains[index]);
    return [{ text: "Download time on a road of six segments", unit: "s", rule: "near", predicted, samples }];
  },
};
