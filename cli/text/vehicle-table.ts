import { count } from "../../src/base/numbers.js";
import { metricNumber, metricsOf } from "../../src/results/metric-text.js";
import type { VehicleRow } from "../../src/results/rows.js";
import { table } from "./table.js";

export function vehicleTable(vehicles: readonly VehicleRow[], blocks: number): string[] {
  const metrics = metricsOf(vehicles[0] ?? {}).map(([name]) => name);
  return table(`lrrrrrrrrl${"r".repeat(metrics.length)}`, [
    ["", "velocity", "enters", "packets", "from info-", "from", "rank of", "download", "throughput"],
    [
      "vehicle",
      "m/s",
      "at, s",
      "on ramp",
      "stations",
      "vehicles",
      count(blocks),
      "time, s",
      "packets/s",
      "file",
      ...metrics,
    ],
    ...vehicles.map((row) => [
      row.id,
      row.velocity.toFixed(1),
      row.enter.toFixed(1),
      ...[row.fromRamp, row.fromInfostations, row.fromVehicles, row.rank].map(count),
      row.downloadTime?.toFixed(1) ?? "-",
      row.throughput.toFixed(2),
      row.decodedAt === null ? "not decoded" : row.verified ? "verified" : "not verified",
      ...metricsOf(row).map(([, value]) => (value === null ? "-" : metricNumber(value))),
    ]),
  ]);
}
