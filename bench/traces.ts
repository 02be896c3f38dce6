// Reading a data set of GPS logs, a file a taxi, against a tenth of it.
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { count } from "../src/base/numbers.js";
import { randomStream } from "../src/base/random.js";
import { installedPath } from "../src/system/installation.js";
import { milliseconds, type Row } from "./row.js";

const FILES = 500;
const ROWS = 20_000;
/** In degrees: a city about 30 km across, and a move of up to 300 m in the 30 s between two rows. */
const CITY = 0.3;
const MOVE = 0.0027;
const PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

function taxiLog(taxi: number): string {
  const random = randomStream(1, `taxi ${taxi}`);
  const start = 1.6e9 + Math.floor(30 * random.double());
  let place = [CITY * random.double(), CITY * random.double()];
  return Array.from({ length: ROWS }, (_, row) => {
    place = place.map((at) => Math.abs(CITY - Math.abs(CITY - at - MOVE * (2 * random.double() - 1))));
    const time = new Date(1000 * (start + 30 * row)).toJSON().slice(0, 19).replace("T", " ");
    return `${taxi},${time},${(116.2 + place[0]).toFixed(5)},${(39.8 + place[1]).toFixed(5)}\n`;
  }).join("");
}

function timed(folder: string): { seconds: number; megabytes: number; contacts: number } {
  const args = ["--import", PEAK, installedPath("dist", "cli", "main.js"), "trace", folder, "--json"];
  let output = { stdout: "", stderr: "" };
  const seconds =
    milliseconds(() => {
      output = spawnSync(process.execPath, args, { encoding: "utf8" });
    }) / 1000;
  return { seconds, megabytes: (1024 * Number(output.stderr)) / 1e6, contacts: JSON.parse(output.stdout).contacts };
}

export function traceRows(folder: string): Row[] {
  const city = join(folder, "city");
  mkdirSync(city);
  const [tenth, whole] = [
    [0, FILES / 10],
    [FILES / 10, FILES],
  ].map(([from, until]) => {
    for (let taxi = from; taxi < until; taxi++) writeFileSync(join(city, `${taxi}.txt`), taxiLog(taxi));
    return timed(city);
  });
  rmSync(city, { recursive: true });
  const work = `${FILES} GPS logs, ${(FILES * ROWS) / 1e6} million rows`;
  const detail = `${whole.seconds.toFixed(1)} s and ${count(whole.contacts)} links; a tenth ${tenth.seconds.toFixed(1)} s and ${count(tenth.contacts)}`;
  return [
    { work, detail, value: whole.seconds / tenth.seconds, unit: "x a tenth's", target: { atMost: 12 } },
    {
      work: "  its memory",
      detail: `a tenth ${count(tenth.megabytes)} MB`,
      value: whole.megabytes,
      unit: "MB",
      target: { atMost: 1000 },
    },
  ];
}
