import { count, decimal, metres, percent, significant } from "../../src/base/numbers.js";
import type { Prediction } from "../../src/theory/predict.js";
import { table } from "./table.js";

function classTable({ classes }: Prediction): string[] {
  return table("rrrrrrr", [
    ["velocity", "", "vehicles", "trip", "encounters", "packets a", "throughput"],
    ["m/s", "share", "a km", "s", "a trip", "segment", "packets/s"],
    ...classes.map(({ velocity, share, density, tripTime, encounters, packetsPerSegment, throughput }) => [
      velocity.toFixed(1),
      share === null ? "-" : percent(share, 1),
      density === null ? "-" : significant(1000 * density, 3),
      tripTime.toFixed(1),
      encounters.toFixed(2),
      count(packetsPerSegment),
      throughput.toFixed(2),
    ]),
  ]);
}

function ownRows({ own }: Prediction["packetsNeeded"]): string[][] {
  if (own === undefined) return [];
  const none = "no formula: there is none for plain blocks first, for your own degrees, or for LT in generations";
  return [["  this code", own ? `${count(own.packets)}; on average ${decimal(own.mean, 4)}` : none]];
}

function downloadRows({ downloadTime: { packets, paper, fromRamp }, packetsNeeded }: Prediction): string[][] {
  if (packetsNeeded.own === null) return [["Download time", "no formula"]];
  const fromStart =
    fromRamp === null
      ? "some vehicles leave before they can expect that many"
      : `${decimal(fromRamp, 1)} s from the start of the ramp, counting its packets`;
  return [
    [
      "Download time",
      paper === null
        ? "never"
        : `${decimal(paper, 1)} s for ${count(packets)} packets at the mean throughput, as in the paper`,
    ],
    ["", fromStart],
  ];
}

export function predictionText(prediction: Prediction): string[] {
  const { window, throughput, fromInfostations, fromVehicles, packetsNeeded: needed } = prediction;
  const caveats = [...prediction.caveats, ...prediction.downloadTimeCaveats];
  const forms =
    window === "approach"
      ? "The paper's formulas"
      : "The formulas for the range window (the paper's own are for approach)";
  return [
    `${forms}, with segments of ${metres(prediction.segment)}`,
    "",
    ...classTable(prediction),
    "",
    ...table("ll", [
      [
        "Throughput",
        `${decimal(throughput, 3)} packets/s a vehicle: ${decimal(fromInfostations, 3)} from infostations, ${decimal(fromVehicles, 3)} from vehicles`,
      ],
      ["", `${decimal(prediction.adjustedThroughput, 3)} allowing for road ends and whole packets`],
      [
        "System",
        `${decimal(prediction.systemThroughput, 1)} packets/s, with ${decimal(prediction.vehiclesOnRoad, 1)} vehicles on the road`,
      ],
      ["Packets needed", `to decode with probability ${Number((1 - needed.failure).toPrecision(12))}`],
      ["  uniform", `${count(needed.uniform)}; on average ${decimal(needed.uniformMean, 3)}`],
      ["  LT", `at most ${count(needed.lt)} by peeling; by rank about as few as the uniform code`],
      ...ownRows(needed),
      ...downloadRows(prediction),
    ]),
    ...(caveats.length > 0
      ? ["", "This scenario breaks an assumption:", ...caveats.map(({ message }) => `  - ${message}`)]
      : []),
  ];
}
