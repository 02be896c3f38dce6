import { count } from "../../src/base/numbers.js";
import type { VehicleRow } from "../../src/results/rows.js";
import { table } from "./table.js";

export function vehicleTable(vehicles: readonly VehicleRow[], blocks: number): string[] {
  return table("lrrrrrrrrl", [
    ["", "velocity", "enters", "packets", "from info-", "from", "rank of", "download", "throughput"],
    ["vehicle", "m/s", "at, s", "on ramp", "stations", "vehicles", count(blocks), "time, s", "packets/s", "file"],
    ...vehicles.map((row) => [
      row.id,
      row.velocity.toFixed(1),
      row.enter.toFixed(1),
      ...[row.fromRamp, row.fromInfostations, row.fromVehicles, row.rank].map(count),
      row.downloadTime?.toFixed(1) ?? "-",
      row.throughput.toFixed(2),
      row.decodedAt === null ? "not decoded" : row.verified ? "verified" : "not verified",
    ]),
  ]);
}
