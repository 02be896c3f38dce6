// 100,000 requests over a catalogue of 10,000 files, against the same over 10 files.
import { median, type Row } from "./row.js";
import { megabytes, type Timing, timed, whole, writtenScenario } from "./timing.js";

/**
 * A vehicle answers its own request for a file that it has, so each makes only a few. The caches have room for a tenth
 * of either catalogue, so that both runs fetch over the backhaul.
 */
const SCENARIO = {
  duration: 102_000,
  road: { length: 2000 },
  traffic: { rate: 0.2 },
  radio: { range: 200, packetRate: 100 },
  content: { files: { count: 10, size: "16 KiB", zipf: 0.8 }, requests: { rate: 0.05, deadline: 30 } },
  infostations: { at: { every: 1000 }, backhaul: { bitRate: "20 Mb/s", delay: "40 ms" } },
  cellular: { bitRate: "2 Mb/s", delay: "60 ms", capacity: "50 Mb/s" },
};

const ROUNDS = 2;

export function requestRows(folder: string): Row[] {
  const scenario = writtenScenario(folder, "requests.json", SCENARIO);
  const run = (files: number): Timing =>
    timed(folder, [
      ...[scenario, "--set", `content.files.count=${files}`],
      ...["--set", `infostations.cache.size=${(16 * files) / 10}KiB`],
    ]);
  const cost = ({ seconds, summary: { packets } }: Timing): number =>
    (1e6 * seconds) / (packets.delivered + (packets.backhaul ?? 0));
  const rounds = Array.from({ length: ROUNDS }, () => ({ many: run(10_000), few: run(10) }));
  const [{ many }] = rounds;
  const memory = Math.max(...rounds.map((round) => round.many.memory));
  const costOf = (side: "many" | "few"): string => median(rounds.map((round) => cost(round[side]))).toFixed(2);
  const requests = `${whole(many.summary.downloads?.requests ?? 0)} requests`;
  return [
    {
      work: "Requests for 10,000 files",
      detail: `${requests} in ${median(rounds.map((round) => round.many.seconds)).toFixed(1)} s; ${megabytes(memory)}`,
      value: memory / 1e9,
      unit: "GB",
      target: { atMost: 2 },
    },
    {
      work: "  against 10 files",
      detail: `${costOf("many")} µs a packet; ${costOf("few")} µs`,
      value: median(rounds.map((round) => cost(round.many) / cost(round.few))),
      unit: "x the time",
      target: { atMost: 1.5 },
    },
  ];
}
