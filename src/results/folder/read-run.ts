import { createReadStream, existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { parse } from "yaml";
import { causeOf, InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import type { Building } from "../../map/buildings/building.js";
import { readWkt } from "../../map/formats/wkt.js";
import type { Point } from "../../map/geometry/plane.js";
import type { TraceRecord } from "../../mobility/mobility.js";
import { infostationIds } from "../../scenario/ids.js";
import { isHighway, listsDownloads, type Scenario } from "../../scenario/scenario.js";
import { withOrigins, withPaths } from "../../scenario/scenario-paths.js";
import { ListFile } from "../../table/list-file.js";
import type { LogEntry } from "../log-entry.js";
import {
  COPY_COLUMNS,
  type ContactRow,
  type CopyRow,
  contactColumns,
  type DownloadRow,
  extraDownloadColumn,
  extraVehicleColumn,
  FIRST_DOWNLOAD_COLUMNS,
  MESSAGE_COLUMNS,
  type MessageRow,
  TRACK_COLUMNS,
  type TrackRow,
  VEHICLE_COLUMNS,
  type VehicleRow,
} from "../rows.js";
import type { Execution, Summary } from "../summary.js";
import { parseCsv } from "./csv.js";
import { BUILDINGS, fileNamesOf, ROADS } from "./file-names.js";
import { readStored, readVersioned } from "./stored-file.js";

/** A run folder. The tables and logs are read when asked for. */
export interface Run {
  readonly folder: string;
  readonly scenario: Scenario;
  readonly summary: Summary;
  readonly execution: Execution;
  vehicles(): VehicleRow[];
  contacts(): ContactRow[];
  /** None unless the scenario has `content.files`, requests, deadlines, a backhaul or cellular. */
  downloads(): DownloadRow[];
  /** None unless the run has messages. */
  messages(): MessageRow[];
  copies(): CopyRow[];
  /** One node's decode log, in time order. A node that has logged nothing has an empty one. */
  log(id: string): AsyncIterable<LogEntry>;
}

/** The entries of a node's log, or only of the lines that are `wanted`. */
export async function* readLog(
  folder: string,
  id: string,
  wanted = (_line: string): boolean => true,
): AsyncGenerator<LogEntry> {
  const path = fileNamesOf(id)
    .map((name) => join(folder, "nodes", `${name}.jsonl`))
    .findLast(existsSync);
  if (path === undefined) return;
  const input = createReadStream(path);
  let number = 0;
  try {
    for await (const line of createInterface({ input, crlfDelay: Infinity })) {
      number++;
      if (line.trim() !== "" && wanted(line)) yield JSON.parse(line.trim());
    }
  } catch (error) {
    throw new InputError(`${path}:${number}: is not as twohop wrote it: ${causeOf(error)}`);
  } finally {
    input.destroy();
  }
}

/** The scenario as its file has it, with paths that start from the folder. */
export function storedScenarioOf({ folder }: Run): Scenario {
  return readStored(join(folder, "scenario.yaml"), parse);
}

/** How the run's trace was read, or its movement made. A run on the highway has none. */
export function traceOf({ folder, scenario }: Run): TraceRecord | undefined {
  return isHighway(scenario) ? undefined : readStored(join(folder, "trace.json"), JSON.parse);
}

export function tracksOf({ folder }: Run): TrackRow[] {
  return readStored(join(folder, "tracks.csv"), (text) => parseCsv(text, TRACK_COLUMNS));
}

/** Each line runs from one junction to the next. There are none unless the run had a map with roads. */
export function roadsOf(run: Run): Point[][] {
  if (!traceOf(run)?.map?.roads) return [];
  const file = new ListFile(join(run.folder, ROADS), LIMITS.mapTextBytes, ROADS);
  return readWkt(file).shapes.map(({ points }) => points);
}

/** There are none unless the run had a map with buildings. */
export function buildingsOf(run: Run): Building[] {
  if (!traceOf(run)?.map?.buildings) return [];
  const buildings: Building[] = [];
  const file = new ListFile(join(run.folder, BUILDINGS), LIMITS.mapTextBytes, BUILDINGS);
  for (const { geometry, origin, points } of readWkt(file).shapes) {
    buildings[geometry - 1] ??= { name: origin, rings: [] };
    buildings[geometry - 1].rings.push(points.slice(1));
  }
  return buildings;
}

export function infostationsOf(run: Run): string[] {
  return traceOf(run)?.infostations ?? infostationIds(run.scenario.road);
}

const radioColumn = (name: string): "text" | undefined => (name === "radio" ? "text" : undefined);

export function readRun(folder: string): Run {
  const path = (name: string): string => join(folder, name);
  if (!existsSync(folder)) throw new InputError(`${folder}: no such run folder`);
  if (!existsSync(path("summary.json"))) {
    const started = existsSync(path("nodes"));
    throw new InputError(
      `${folder}: ${started ? "this run is still going, or was killed" : "is not a run folder"}: it has no summary.json`,
    );
  }
  const summary = readVersioned<Summary>(path("summary.json"));
  const execution: Execution = readStored(path("execution.json"), JSON.parse);
  const scenario: Scenario = readStored(path("scenario.yaml"), (text) =>
    withPaths(parse(text), (name) => resolve(folder, name)),
  );
  return {
    folder,
    summary,
    scenario: withOrigins(scenario, resolve(folder), execution.origins ?? {}),
    execution,
    vehicles: () => readStored(path("vehicles.csv"), (text) => parseCsv(text, VEHICLE_COLUMNS, extraVehicleColumn)),
    contacts: () => readStored(path("contacts.csv"), (text) => parseCsv(text, contactColumns(false), radioColumn)),
    messages: () =>
      summary.messages ? readStored(path("messages.csv"), (text) => parseCsv(text, MESSAGE_COLUMNS)) : [],
    copies: () => (summary.messages ? readStored(path("copies.csv"), (text) => parseCsv(text, COPY_COLUMNS)) : []),
    downloads: () =>
      listsDownloads(scenario)
        ? readStored(path("downloads.csv"), (text) => parseCsv(text, FIRST_DOWNLOAD_COLUMNS, extraDownloadColumn))
        : [],
    log: (id) => readLog(folder, id),
  };
}
