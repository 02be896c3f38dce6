// Time in which nothing happens: between two contacts, and between the frames of a flood that is run in short steps.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CHANNEL_NAMES } from "../src/scenario/scenario.js";
import { installedPath } from "../src/system/installation.js";
import { median, type Row } from "./row.js";
import { megabytes, type Timing, timed, writtenScenario } from "./timing.js";

const ROUNDS = 5;
const TEN_DAYS = 864_000;

/** Times two runs in turn, and returns what makes a row of the first against the second. */
function compared(folder: string, args: string[], baseline: string[]): Record<"time" | "memory", Omit<Row, "work">> {
  const rounds = Array.from({ length: ROUNDS }, () => [timed(folder, args), timed(folder, baseline)]);
  const ratio = (unit: string, figure: (timing: Timing) => number, shown: (value: number) => string) => ({
    unit,
    value: median(rounds.map(([one, other]) => figure(one) / figure(other))),
    detail: [0, 1].map((side) => shown(median(rounds.map((round) => figure(round[side]))))).join("; "),
  });
  return {
    time: ratio(
      "x the time",
      ({ seconds }) => seconds,
      (seconds) => `${seconds.toFixed(2)} s`,
    ),
    memory: ratio("x the memory", ({ memory }) => memory, megabytes),
  };
}

function twoContacts(folder: string, gap: number, channel: string): string[] {
  const trace = join(folder, `gap-${gap}.csv`);
  writeFileSync(trace, `a,b,start,end\nS,a,0,1\na,b,${gap},${gap + 1}\n`);
  const keys = { traffic: { trace }, road: { infostations: ["S"] }, radio: { channel }, content: { size: "10 KiB" } };
  return [writtenScenario(folder, `gap-${gap}.json`, keys)];
}

function flood(folder: string, step: string, channel: string): string[] {
  const scenario = writtenScenario(folder, "flood.json", {
    traffic: { trace: { file: installedPath("bench", "inputs", "street-grid.csv.gz"), start: 60, end: 63 } },
    radio: { channel, range: "250 m", bitRate: "6 Mb/s" },
    protocol: installedPath("bench", "inputs", "flood.mjs"),
  });
  return [scenario, "--set", `step=${step}`];
}

export function idleRows(folder: string): Row[] {
  return CHANNEL_NAMES.flatMap((channel): Row[] => {
    const gap = compared(folder, twoContacts(folder, TEN_DAYS, channel), twoContacts(folder, 10, channel));
    const steps = compared(folder, flood(folder, "0.1ms", channel), flood(folder, "100ms", channel));
    return [
      { work: `${channel}: a gap of 10 days, and of 10 s`, ...gap.time, target: { atMost: 2 } },
      { work: "  its memory", ...gap.memory, target: { atMost: 2 } },
      { work: `${channel}: steps of 0.1 ms, and of 100 ms`, ...steps.time, target: { atMost: 3 } },
    ];
  });
}
