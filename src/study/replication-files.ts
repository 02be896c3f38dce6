// What a sweep's folder holds of each replication: its summary, and the rows of its measured vehicles.

import { existsSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../base/errors.js";
import { csvLines, parseCsv } from "../results/folder/csv.js";
import { REPORTS } from "../results/folder/file-names.js";
import { makeFolder } from "../results/folder/folders.js";
import { readStored, writeWhole } from "../results/folder/stored-file.js";
import {
  type Columns,
  type ColumnType,
  DOWNLOAD_COLUMNS,
  type DownloadRow,
  extraDownloadColumn,
  FIRST_DOWNLOAD_COLUMNS,
  metricColumns,
  type VehicleRow,
  vehicleColumns,
} from "../results/rows.js";
import type { Summary } from "../results/summary.js";
import { jsonText } from "../system/json-text.js";
import type { Replication } from "./sweep-plan.js";

export const REPLICATIONS = "replications";

const ENDINGS = ["json", "csv", "downloads.csv"] as const;

function pathOf(folder: string, { point, number }: Replication, ending: (typeof ENDINGS)[number]): string {
  return join(folder, REPLICATIONS, `${point + 1}-${number + 1}.${ending}`);
}

export function vehiclesCsv(rows: readonly VehicleRow[], summary: Summary): string {
  const names = Object.keys(
    vehicleColumns(summary.groups !== undefined, summary.packets.fromCellular !== undefined),
  ) as (keyof VehicleRow)[];
  const metrics = metricColumns(rows, summary);
  const cells = (row: VehicleRow): unknown[] => [
    ...names.map((name) => row[name]),
    ...metrics.map(([column, none]) => row[column] ?? none),
  ];
  const header = [...names, ...metrics.map(([column]) => column)];
  return csvLines([header, ...rows.filter(({ measured }) => measured).map(cells)]);
}

export function downloadsCsv(rows: readonly DownloadRow[]): string {
  const names = Object.keys(DOWNLOAD_COLUMNS) as (keyof DownloadRow)[];
  return csvLines([names, ...rows.filter(({ measured }) => measured).map((row) => names.map((name) => row[name]))]);
}

const reportsOf = (folder: string, { point, number }: Replication): string =>
  join(folder, REPORTS, `${point + 1}-${number + 1}`);

interface Results {
  summary: Summary;
  vehicles?: string;
  downloads?: string;
  reports?: [file: string, text: string][];
}

/** The summary comes last, so that a replication which has one is whole. A worker of an earlier release sends no rows. */
export function storeReplication(
  folder: string,
  replication: Replication,
  { summary, vehicles, downloads, reports = [] }: Results,
): void {
  if (reports.length > 0) makeFolder(reportsOf(folder, replication));
  for (const [file, text] of reports) writeWhole(join(reportsOf(folder, replication), basename(file)), text);
  if (downloads !== undefined) writeWhole(pathOf(folder, replication, "downloads.csv"), downloads);
  if (vehicles !== undefined) writeWhole(pathOf(folder, replication, "csv"), vehicles);
  writeWhole(pathOf(folder, replication, "json"), jsonText(summary));
}

export function removeReplication(folder: string, replication: Replication): void {
  for (const ending of ENDINGS) rmSync(pathOf(folder, replication, ending), { force: true });
  rmSync(reportsOf(folder, replication), { force: true, recursive: true });
}

/** A file that a power cut left unreadable counts as not there. */
function stored<T>(path: string, interpret: (text: string) => T): T | undefined {
  try {
    return existsSync(path) ? readStored(path, interpret) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function storedSummary(folder: string, replication: Replication): Summary | undefined {
  return stored<Summary>(pathOf(folder, replication, "json"), JSON.parse);
}

/** Undefined unless the folder has the row of every vehicle that the summary counts. */
export function storedVehicles<Row>(
  folder: string,
  replication: Replication,
  { vehicles }: Summary,
  columns: Columns<Row>,
  extra?: (name: string) => ColumnType | undefined,
): Row[] | undefined {
  const rows = stored(pathOf(folder, replication, "csv"), (text) => parseCsv(text, columns, extra));
  return rows?.length === vehicles.measured ? rows : undefined;
}

/** The same for its downloads. A replication whose scenario does not list those has none. */
export function storedDownloads(folder: string, replication: Replication, summary: Summary): DownloadRow[] | undefined {
  if (!summary.files && !existsSync(pathOf(folder, replication, "downloads.csv"))) return [];
  const rows = stored(pathOf(folder, replication, "downloads.csv"), (text) =>
    parseCsv(text, FIRST_DOWNLOAD_COLUMNS, extraDownloadColumn),
  );
  return rows?.length === summary.downloads?.wanted ? rows : undefined;
}
