// Whole runs of the command, timed from outside, start-up included.
import { execFileSync, spawnSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sumOf } from "../src/base/arithmetic.js";
import { mostAtOnce } from "../src/mobility/mobility.js";
import { readRun } from "../src/results/read-run.js";
import { installedPath } from "../src/system/installation.js";
import { buildPeer } from "./native-peers.js";
import { median, milliseconds, type Row } from "./row.js";

const ROUNDS = { reference: 5, road: 3 };

interface Timing {
  seconds: number;
  rate: number;
  /** The sum of every process's peak, in bytes. */
  memory: number;
  verified: number;
  mostOnRoad: number;
}

function timed(folder: string, args: readonly string[], launcher: readonly string[] = []): Timing {
  const out = join(folder, "run");
  const [program, ...words] = [
    ...launcher,
    process.execPath,
    installedPath("dist", "cli", "main.js"),
    "run",
    ...args,
    "--out",
    out,
  ];
  const seconds = milliseconds(() => execFileSync(program, words)) / 1000;
  const run = readRun(out);
  const { execution, summary } = run;
  if (summary.payloads && summary.vehicles.verified !== summary.vehicles.decoded)
    throw new Error("a decode was not verified");
  const memory = sumOf([execution.orchestrator, ...execution.hosts], ({ peakMemory }) => peakMemory);
  const timing = {
    seconds,
    rate: summary.packets.delivered / seconds,
    memory,
    verified: summary.vehicles.verified,
    mostOnRoad: mostAtOnce(run.vehicles()),
  };
  rmSync(out, { recursive: true });
  return timing;
}

const whole = (value: number): string => Math.round(value).toLocaleString("en");
const megabytes = (bytes: number): string => `${whole(bytes / 1e6)} MB`;

export function referenceRows(folder: string): Row[] {
  const ns3 = buildPeer("ns-3", folder);
  const canPin = spawnSync("taskset", ["-c", "0", "true"]).status === 0;
  // Round by round, so that a change in the machine's pace hits all alike. A virtual machine is slow to take back
  // memory that has lain unused, so `two` and `one` each come straight after a run that needs as much.
  const rounds = Array.from({ length: ROUNDS.reference }, () => ({
    peer: typeof ns3 === "string" ? Number.NaN : ns3("--mode=highway", "--seconds=120").perWallSecond,
    cold: timed(folder, ["reference", "--processes", "2"]).seconds,
    two: timed(folder, ["reference", "--processes", "2"]),
    pinned: timed(folder, ["reference", "--processes", "1"], canPin ? ["taskset", "-c", "0"] : []).seconds,
    one: timed(folder, ["reference", "--processes", "1"]),
    bare: timed(folder, ["reference", "--processes", "2", "--no-payload"]),
  }));
  const middle = (value: (round: (typeof rounds)[number]) => number): number => median(rounds.map(value));
  const againstNs3 = (work: string, run: "two" | "bare", atLeast: number): Row => ({
    work,
    detail: `${whole(middle((round) => round[run].rate))} packets/s; ${typeof ns3 === "string" ? ns3 : `ns-3 ${whole(middle(({ peer }) => peer))}`}`,
    value: typeof ns3 === "string" ? undefined : middle((round) => round[run].rate / round.peer),
    unit: "x ns-3",
    target: { atLeast },
  });
  const gains = rounds.map((round) => round.one.seconds / round.two.seconds);
  const spread = `rounds from ${Math.min(...gains).toFixed(2)} to ${Math.max(...gains).toFixed(2)}`;
  const one = `${middle((round) => round.one.seconds).toFixed(1)} s`;
  const two = `${middle((round) => round.two.seconds).toFixed(1)} s`;
  return [
    againstNs3("reference, verified", "two", 20),
    againstNs3("reference, --no-payload", "bare", 40),
    {
      work: "reference: memory",
      detail: "every process's peak, summed",
      value: middle((round) => round.two.memory) / 1e9,
      unit: "GB",
      target: { atMost: 1 },
    },
    {
      work: "2 processes against 1",
      detail: `${two}; ${one}; ${spread}`,
      value: median(gains),
      unit: "x as fast",
      target: { atLeast: 1.6 },
    },
    {
      work: "2 processes, from cold, against 1",
      detail: `${middle(({ cold }) => cold).toFixed(1)} s; ${one}`,
      value: middle((round) => round.one.seconds / round.cold),
      unit: "x as fast",
    },
    {
      work: "2 processes against 1 held to one core",
      detail: canPin ? `${two}; ${middle(({ pinned }) => pinned).toFixed(1)} s` : "taskset is missing",
      value: canPin ? middle((round) => round.pinned / round.two.seconds) : undefined,
      unit: "x as fast",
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
