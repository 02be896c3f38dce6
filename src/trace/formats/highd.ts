// highD's tracks, which give the corner of each vehicle's box.

import { freeColumns, namedRoles, type Roles } from "../table/columns.js";
import type { Table } from "../table/table.js";
import { certainIf } from "./format.js";
import { positionFormat } from "./position-table.js";

const roles = (table: Table): Roles | undefined =>
  namedRoles(table, { id: "id", time: "frame", x: "x", y: "y", width: "width", height: "height" });

/** highD has no other time than its frames. */
function isHighd(table: Table, time: string | number | undefined): boolean {
  const frame = roles(table)?.time;
  if (frame === undefined || freeColumns(table, {}, "time")[0] !== frame) return false;
  return time === undefined || time === frame + 1 || String(time).toLowerCase() === "frame";
}

export const highd = positionFormat({
  title: "highD tracks",
  fit: ({ table, options }) => certainIf(table && isHighd(table, options.columns?.time)),
  roles,
  units: "m",
  time: { frameRate: 25 },
  take(row, { roles: { width, height }, time, place, add }) {
    const at = place();
    const [dx, dy] = [width, height].map((column) => (at && column !== undefined ? row.number(column) / 2 : 0));
    if (at) add(time(), at[0] + dx, at[1] + dy);
  },
});
