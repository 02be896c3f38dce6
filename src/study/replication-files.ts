// What a sweep's folder holds of each replication: its summary, and the rows of its measured vehicles.
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { csvLines, parseCsv } from "../results/csv.js";
import { type Columns, type ColumnType, metricColumns, VEHICLE_COLUMNS, type VehicleRow } from "../results/rows.js";
import { readStored, writeWhole } from "../results/stored-file.js";
import type { Summary } from "../results/summary.js";
import { jsonText } from "../system/json-text.js";
import type { Replication } from "./sweep-plan.js";

export const REPLICATIONS = "replications";

function pathOf(folder: string, { point, number }: Replication, ending: "json" | "csv"): string {
  return join(folder, REPLICATIONS, `${point + 1}-${number + 1}.${ending}`);
}

export function vehiclesCsv(rows: readonly VehicleRow[], summary: Summary): string {
  const names = Object.keys(VEHICLE_COLUMNS) as (keyof VehicleRow)[];
  const metrics = metricColumns(rows, summary);
  const cells = (row: VehicleRow): unknown[] => [
    ...names.map((name) => row[name]),
    ...metrics.map(([column, none]) => row[column] ?? none),
  ];
  const header = [...names, ...metrics.map(([column]) => column)];
  return csvLines([header, ...rows.filter(({ measured }) => measured).map(cells)]);
}

/** The summary comes last, so that a replication which has one is whole. A worker of an earlier release sends no rows. */
export function storeReplication(folder: string, replication: Replication, summary: Summary, vehicles?: string): void {
  if (vehicles !== undefined) writeWhole(pathOf(folder, replication, "csv"), vehicles);
  writeWhole(pathOf(folder, replication, "json"), jsonText(summary));
}

export function removeReplication(folder: string, replication: Replication): void {
  for (const ending of ["json", "csv"] as const) rmSync(pathOf(folder, replication, ending), { force: true });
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
