// pNEUMA: a row a vehicle, in which the header's last six columns repeat for each sample.
import { LIMITS } from "../../base/limits.js";
import { isMissing } from "../../table/numbers.js";
import { NO_POSITION } from "../reading/samples.js";
import { namedRoles, type Roles } from "../table/columns.js";
import type { Table } from "../table/table.js";
import { certainIf } from "./format.js";
import { positionFormat } from "./position-table.js";

const WIDTH = 6;

const roles = (table: Table): Roles | undefined =>
  namedRoles(table, { id: "trackid", time: "time", longitude: "lon", latitude: "lat" });

function isPneuma(table: Table): boolean {
  const { time, latitude } = roles(table) ?? {};
  return (
    namedRoles(table, { across: "latacc" }) !== undefined &&
    time === table.header.findLastIndex(Boolean) &&
    time - (latitude as number) === WIDTH - 1
  );
}

export const pneuma = positionFormat({
  title: "pNEUMA trajectories",
  fit: ({ table }) => certainIf(table && isPneuma(table)),
  roles,
  long: true,
  longest: LIMITS.tripLength,
  time: { unit: "s" },
  take(row, { roles: { time = 0, longitude = 0, latitude = 0 }, timeAt, add }) {
    const filled = row.cells.findLastIndex((text) => text.trim() !== "") + 1;
    if ((filled - time - 1) % WIDTH !== 0)
      throw row.refuse(`this row has ${filled} cells, which ends in the middle of a sample`);
    for (let offset = 0; time + offset < filled; offset += WIDTH) {
      if ([longitude, latitude].some((column) => isMissing(row.text(column + offset)))) row.warn(NO_POSITION);
      else add(timeAt(time + offset), row.number(longitude + offset), row.number(latitude + offset));
    }
  },
});
