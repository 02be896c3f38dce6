import { count, percent } from "../../src/base/numbers.js";
import type { DownloadRow, VehicleRow } from "../../src/results/rows.js";
import { metricNumber, metricsOf } from "../../src/results/text/metric-text.js";
import { table } from "./table.js";

function outcome({ decodedAt, verified, blocks }: VehicleRow | DownloadRow): string {
  if (blocks === 0) return "wants nothing";
  return decodedAt === null ? "not decoded" : verified ? "verified" : "not verified";
}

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

const shareCell = (share: number | null = null): string => (share === null ? "-" : percent(share, 1));

/** Downloads, each named by its file, its vehicle or both. */
export function downloadTable(rows: readonly DownloadRow[], ...by: ("file" | "vehicle")[]): string[] {
  const hasCellular = rows.some(({ fromCellular }) => fromCellular);
  const hasDeadlines = rows.some(({ deadline }) => typeof deadline === "number");
  const cellsOf = (row: DownloadRow): string[] => [
    ...by.map((key) => row[key]),
    row.wantedAt.toFixed(1),
    count(row.received),
    `${count(row.rank)} of ${count(row.blocks)}`,
    shareCell(row.fromVehicles),
    ...(hasCellular ? [shareCell(row.fromCellular)] : []),
    row.downloadTime?.toFixed(1) ?? "-",
    ...(hasDeadlines ? [row.deadline?.toFixed(1) ?? "-"] : []),
    String(row.hops ?? "-"),
    [outcome(row), row.inTime === false && row.decodedAt !== null && "late", row.repeated && "repeated"]
      .filter(Boolean)
      .join(", "),
  ];
  const numbers = [
    ...["wanted at, s", "packets", "rank", "from vehicles"],
    ...(hasCellular ? ["by cellular"] : []),
    "time, s",
    ...(hasDeadlines ? ["deadline, s"] : []),
    "hops",
  ];
  return table(`${"l".repeat(by.length)}${"r".repeat(numbers.length)}l`, [
    [...by, ...numbers, ""],
    ...rows.map(cellsOf),
  ]);
}
