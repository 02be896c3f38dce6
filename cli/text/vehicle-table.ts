import { count } from "../../src/base/numbers.js";
import type { DownloadRow, VehicleRow } from "../../src/results/rows.js";
import { downloadCells, outcome } from "../../src/results/text/download-text.js";
import { metricNumber, metricsOf } from "../../src/results/text/metric-text.js";
import { table } from "./table.js";

export function vehicleTable(vehicles: readonly VehicleRow[], blocks: number): string[] {
  const metrics = metricsOf(vehicles[0] ?? {}).map(([name]) => name);
  const hasGroups = new Set(vehicles.map(({ group }) => group)).size > 1;
  const isAlike = vehicles.every((row) => (row.blocks ?? blocks) === blocks);
  const group = (cell = ""): string[] => (hasGroups ? [cell] : []);
  return table(`l${hasGroups ? "l" : ""}rrrrrrrrl${"r".repeat(metrics.length)}`, [
    [
      "",
      ...group(),
      "velocity",
      "enters",
      "packets",
      "from info-",
      "from",
      isAlike ? "rank of" : "",
      "download",
      "throughput",
    ],
    [
      ...["vehicle", ...group("group"), "m/s", "at, s", "on ramp", "stations", "vehicles"],
      ...[isAlike ? count(blocks) : "rank", "time, s", "packets/s", "file", ...metrics],
    ],
    ...vehicles.map((row) => [
      row.id,
      ...group(row.group),
      row.velocity.toFixed(1),
      row.enter.toFixed(1),
      ...[row.fromRamp, row.fromInfostations, row.fromVehicles].map(count),
      isAlike ? count(row.rank) : `${count(row.rank)} of ${count(row.blocks ?? blocks)}`,
      row.downloadTime?.toFixed(1) ?? "-",
      row.throughput.toFixed(2),
      outcome(row),
      ...metricsOf(row).map(([, value]) => (value === null ? "-" : metricNumber(value))),
    ]),
  ]);
}

export function downloadTable(rows: readonly DownloadRow[], ...by: ("file" | "vehicle")[]): string[] {
  const cells = downloadCells(rows, ...by);
  return table(`${"l".repeat(by.length).padEnd(cells[0].length - 1, "r")}l`, cells);
}
