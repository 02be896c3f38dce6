// SUMO's floating car data as a table: from xml2csv, or as newer versions write it.

import { namedRoles } from "../table/columns.js";
import type { Table } from "../table/table.js";
import { certainIf } from "./format.js";
import { positionFormat } from "./position-table.js";
import { NO_VEHICLES } from "./sumo-fcd.js";

const roles = (table: Table): ReturnType<typeof namedRoles> =>
  namedRoles(table, {
    id: "vehicleid",
    time: "timesteptime",
    x: "vehiclex",
    y: "vehicley",
    speed: "vehiclespeed?",
    type: "vehicletype?",
  });

export const sumoCsv = positionFormat({
  title: "SUMO floating car data, as a table",
  fit: ({ table }) => certainIf(table && roles(table) !== undefined),
  roles,
  short: true,
  rules: { everyStep: true, eitherUnit: { saysDegrees: false } },
  take(row, { roles: { id, speed, type }, samples, time, place, add }) {
    if (id !== undefined && row.text(id) === "") {
      if (row.cells.filter((text) => text.trim() !== "").length > 1) row.warn(NO_VEHICLES);
      return samples.addStep(time());
    }
    const at = place();
    if (at)
      add(time(), at[0], at[1], {
        speed: row.text(speed) === "" ? undefined : row.number(speed),
        type: row.text(type),
      });
  },
});
