// NGSIM's trajectories. Its text files have no header, and 18 or 24 columns.

import { namedRoles, type Roles } from "../table/columns.js";
import type { Table } from "../table/table.js";
import { bareRows, certainIf, mostOf } from "./format.js";
import { positionFormat } from "./position-table.js";

const roles = (table: Table): Roles | undefined =>
  table.hasHeader
    ? namedRoles(table, { id: "vehicleid", time: "globaltime", x: "localx", y: "localy", frames: "totalframes?" })
    : { id: 0, time: 3, x: 4, y: 5, frames: 2 };

const isRow = (cells: string[]): boolean =>
  [18, 24].includes(cells.length) && cells.slice(0, 4).every((cell) => /^\d+$/.test(cell)) && Number(cells[3]) > 1e9;

export const ngsim = positionFormat({
  title: "NGSIM trajectories",
  fit: (head) => certainIf(head.table?.hasHeader ? roles(head.table) !== undefined : mostOf(bareRows(head), isRow)),
  roles,
  units: "ft",
  time: { unit: "ms", shifted: true },
  rules: { reusesIds: true },
  take(row, { roles: { frames }, time, place, add }) {
    const at = place();
    if (at) add(time(), at[0], at[1], { variant: frames === undefined ? undefined : row.number(frames) });
  },
});
