// The built-in two-hop: against ns-3, and as the road and the file grow.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { againstNs3, ns3Rate } from "./against-ns3.js";
import { buildPeer } from "./native-peers.js";
import { median, type Row } from "./row.js";
import { megabytes, type Timing, timed, whole } from "./timing.js";

const ROUNDS = { reference: 3, road: 3 };

export function referenceRows(folder: string): Row[] {
  const ns3 = buildPeer("ns-3", folder);
  // Round by round, so that a change in the machine's pace hits all alike.
  const rounds = Array.from({ length: ROUNDS.reference }, () => ({
    peer: ns3Rate(ns3),
    verified: timed(folder, ["reference"]),
    bare: timed(folder, ["reference", "--no-payload"]),
  }));
  const middle = (value: (round: (typeof rounds)[number]) => number): number => median(rounds.map(value));
  const against = (work: string, run: "verified" | "bare", atLeast: number): Row => ({
    ...againstNs3(
      work,
      ns3,
      rounds.map((round) => ({ peer: round.peer, own: round[run] })),
    ),
    target: { atLeast },
  });
  return [
    against("reference, verified", "verified", 20),
    against("reference, --no-payload", "bare", 40),
    {
      work: "reference: memory",
      detail: "every process's peak, summed",
      value: middle((round) => round.verified.memory) / 1e9,
      unit: "GB",
      target: { atMost: 1 },
    },
  ];
}

/** A one-way road with 50 vehicles a km. Its small file and short links leave the bookkeeping as the main cost. */
const CROWDED = {
  traffic: { rate: 1.25, classes: [{ velocity: 24 }, { velocity: 25 }, { velocity: 26 }] },
  radio: { range: 10, packetRate: 5, window: "approach" },
  content: { size: 4096, blockSize: 64 },
};

export function scaleRows(folder: string): Row[] {
  const crowded = join(folder, "crowded.json");
  writeFileSync(crowded, JSON.stringify(CROWDED));
  const cost = (work: string, pairs: readonly { small: Timing; large: Timing }[]): Row => {
    const [small, large] = (["small", "large"] as const).map((size) =>
      median(pairs.map((pair) => 1e6 / pair[size].rate)).toFixed(2),
    );
    return {
      work,
      detail: `${whole(pairs[0].large.mostOnRoad)} vehicles at once, ${large} µs a packet; ${whole(pairs[0].small.mostOnRoad)}, ${small} µs`,
      value: median(pairs.map((pair) => pair.small.rate / pair.large.rate)),
      unit: "x the cost",
      target: { atMost: 1.2 },
    };
  };
  const roads = Array.from({ length: ROUNDS.road }, () => ({
    // Long enough for start-up to be no more than a few per cent of it.
    small: timed(folder, [crowded, "--set", "road.length=10km", "--set", "duration=10h"]),
    large: timed(folder, [crowded, "--set", "road.length=100km", "--set", "duration=1"]),
  }));
  const hour = timed(folder, ["reference"]);
  const tenHours = timed(folder, ["reference", "--set", "duration=10h"]);
  return [
    cost("ten times the road", roads),
    cost("ten times the duration", [{ small: hour, large: tenHours }]),
    {
      work: "ten times the duration: memory",
      detail: `${megabytes(tenHours.memory)}; ${megabytes(hour.memory)}`,
      value: tenHours.memory / hour.memory,
      unit: "x the memory",
      target: { atMost: 1.2 },
    },
  ];
}

export function movieRows(folder: string): Row[] {
  const { seconds, memory, verified, rate } = timed(folder, ["movie"]);
  return [
    { work: "movie: time", detail: `${whole(rate)} packets/s`, value: seconds, unit: "s", target: { atMost: 180 } },
    {
      work: "movie: memory",
      detail: "every process's peak, summed",
      value: memory / 1e9,
      unit: "GB",
      target: { atMost: 6 },
    },
    {
      work: "movie: decoded and verified",
      detail: "measured vehicles",
      value: verified,
      unit: "",
      target: { atLeast: 30 },
    },
  ];
}
