// Short episodes from Python, against a fresh `twohop run` of the same scenario and classes.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { meanOf } from "../src/base/arithmetic.js";
import { installedPath } from "../src/system/installation.js";
import type { Row } from "./row.js";
import { megabytes, timed, writtenScenario } from "./timing.js";

const EPISODES = 1000;
const FRESH_RUNS = 5;

export function episodeRows(folder: string): Row[] {
  const python = process.env.PYTHON ?? "python3";
  if (spawnSync(python, ["-c", "import zmq, msgpack"]).status !== 0)
    return [{ work: "an episode from Python", detail: `${python} has no zmq or msgpack`, value: undefined, unit: "" }];
  const script = installedPath("bench", "inputs", "episodes.py");
  const scenario = writtenScenario(folder, "episode.json", {
    road: { length: 200, rampSpeed: 100 },
    traffic: {
      vehicles: [
        { enter: 0, velocity: 25 },
        { enter: 0, velocity: -25 },
      ],
    },
    step: 1,
    radio: { range: 50, packetRate: 2 },
    content: { size: "4 KiB" },
    protocol: { command: [python, script] },
  });
  const fresh = Array.from({ length: FRESH_RUNS }, () => timed(folder, [scenario]));
  const temporary = join(folder, "episodes");
  mkdirSync(temporary);
  const env = { ...process.env, PYTHONPATH: installedPath("python"), TMPDIR: temporary };
  const { seconds, memory, processes }: Record<string, number[]> = JSON.parse(
    execFileSync(python, [script, String(EPISODES), scenario], { env, encoding: "utf8" }),
  );
  const episode = meanOf(seconds.slice(1), (one) => one);
  const run = meanOf(fresh, (timing) => timing.seconds);
  const firstHalf = Math.max(...memory.slice(0, EPISODES / 2));
  const secondHalf = Math.max(...memory.slice(EPISODES / 2));
  const left = readdirSync(temporary).length + processes.filter((pid) => existsSync(`/proc/${pid}`)).length;
  const packets = fresh[0].summary.packets.delivered;
  return [
    {
      work: "an episode from Python",
      detail: `${(1000 * episode).toFixed(1)} ms for ${packets} packets; a fresh run ${(1000 * run).toFixed(0)} ms`,
      value: episode / run,
      unit: "x a fresh run",
      target: { atMost: 0.1 },
    },
    {
      work: "  episodes 501 to 1,000",
      detail: `${megabytes(secondHalf)}; in the first 500, ${megabytes(firstHalf)}`,
      value: secondHalf / firstHalf,
      unit: "x the memory",
      target: { atMost: 1.2 },
    },
    { work: "  left behind", detail: "processes, and temporary files", value: left, unit: "", target: { atMost: 0 } },
  ];
}
