// Generated movement in a large city, against a city with a tenth of its roads and vehicles.
import { execFileSync } from "node:child_process";
import { count } from "../src/base/numbers.js";
import { randomStream } from "../src/base/random.js";
import type { TraceRecord } from "../src/mobility/mobility.js";
import { installedPath } from "../src/system/installation.js";
import { milliseconds, type Row } from "./row.js";
import { megabytes, type Timing, timed, writtenScenario } from "./timing.js";

const WHOLE = { vehicles: 50_000, segments: 100_000 };
/** In metres. Each junction is moved by up to `jitter`, so that few paths are equally long. */
const CITY = { block: 100, jitter: 30, missing: 0.1, oneWayEvery: 4 };
const VEHICLES_AN_INFOSTATION = 250;

/** An irregular grid in GeoJSON, with gaps and one-way streets. It has at least this many segments. */
function city(segments: number): object {
  const random = randomStream(1, "city");
  const side = Math.ceil(Math.sqrt(segments / 2 / (1 - CITY.missing))) + 1;
  const moved = (index: number): number => Math.round(CITY.block * index + CITY.jitter * (2 * random.double() - 1));
  const junctions = Array.from({ length: side }, (_, row) =>
    Array.from({ length: side }, (_, column) => [moved(column), moved(row)]),
  );
  const features: object[] = [];
  for (let street = 0; street < side; street++) {
    const direction = street % (2 * CITY.oneWayEvery) === 1 ? "yes" : "-1";
    const properties = { oneway: street % CITY.oneWayEvery === 1 ? direction : "no" };
    for (const line of [junctions[street], junctions.map((row) => row[street])]) {
      const kept = line.slice(1).flatMap((end, index) => (random.double() < CITY.missing ? [] : [[line[index], end]]));
      features.push({ type: "Feature", properties, geometry: { type: "MultiLineString", coordinates: kept } });
    }
  }
  return { type: "FeatureCollection", features };
}

function cityScenario(folder: string, model: string, share: number): string {
  const vehicles = share * WHOLE.vehicles;
  return writtenScenario(folder, `city-${share}.json`, {
    duration: "10 min",
    map: { roads: writtenScenario(folder, `city-${share}.geojson`, city(share * WHOLE.segments)), units: "m" },
    traffic: { count: vehicles, movement: { model, speed: ["20 km/h", "50 km/h"], pause: [0, 120] } },
    infostations: { at: { count: vehicles / VEHICLES_AN_INFOSTATION } },
    radio: { range: "50 m", packetRate: 5 },
    content: { size: "16 KiB", blockSize: 256 },
  });
}

/** `twohop trace` reads the map, makes the movement and finds its links, as a run does, and then stops. */
function prepared(scenario: string): { seconds: number; record: TraceRecord } {
  const args = [installedPath("dist", "cli", "main.js"), "trace", scenario, "--json"];
  let output = "";
  const seconds =
    milliseconds(() => {
      output = execFileSync(process.execPath, args, { encoding: "utf8" });
    }) / 1000;
  return { seconds, record: JSON.parse(output) };
}

function cityRows(folder: string, model: string): Row[] {
  const tenth = timed(folder, [cityScenario(folder, model, 0.1)]);
  const scenario = cityScenario(folder, model, 1);
  const whole = timed(folder, [scenario]);
  const { seconds, record } = prepared(scenario);
  const shown = (timing: Timing): string =>
    `${timing.seconds.toFixed(1)} s and ${count(timing.summary.links.total)} links`;
  const emulating = whole.seconds - seconds;
  return [
    {
      work: `${count(WHOLE.vehicles)} vehicles, ${model}`,
      detail: `${shown(whole)}; a tenth ${shown(tenth)}`,
      value: whole.seconds / tenth.seconds,
      unit: "x a tenth's",
      target: { atMost: 12 },
    },
    {
      work: "  its memory",
      detail: `${count(record.map?.roads?.segments ?? 0)} road segments; a tenth ${megabytes(tenth.memory)}`,
      value: whole.memory / 1e9,
      unit: "GB",
      target: { atMost: 8 },
    },
    {
      work: "  its movement and links",
      detail: `${seconds.toFixed(1)} s; the emulation ${emulating.toFixed(1)} s`,
      value: seconds / emulating,
      unit: "x the rest",
      target: { atMost: 1 },
    },
  ];
}

/** A map walk spreads vehicles evenly. Shortest paths crowd the main roads, and do so more in a larger city. */
export const mapRows = (folder: string): Row[] =>
  ["shortest-path", "map-walk"].flatMap((model) => cityRows(folder, model));
