// SUMO's floating car data as a table: from xml2csv, or as newer versions write it.

import type { Row } from "../../table/rows.js";
import { namedRoles, type Roles } from "../table/columns.js";
import type { Table } from "../table/table.js";
import { certainIf } from "./format.js";
import { type LeftOut, positionFormat } from "./position-table.js";
import { NO_VEHICLES } from "./sumo-fcd.js";

/** What SUMO writes of a vehicle, and of those, the names that other tables do not have. */
const ATTRIBUTE =
  /^(time|id|[xyz]|angle|type|speed(lat)?|pos(lat)?|lane|edge|slope|signals|acceleration(lat)?|distance|odometer|leader\w+|arrivaldelay)$/;
const TELLING = [["pos"], ["slope"], ["angle", "type"], ["lane", "edge"]];

/** With `--output.column-header plain`, the names lack their element's. */
function isPlainHeader({ names }: Table): boolean {
  const all = names.map(({ name }) => name);
  const isTelling = TELLING.some((some) => some.every((name) => all.includes(name)));
  return isTelling && all[0] === "time" && all[1] === "id" && all.every((name) => ATTRIBUTE.test(name));
}

function rolesOf(table: Table, vehicle: string, step: string): Roles | undefined {
  return namedRoles(table, {
    id: `${vehicle}id`,
    time: `${step}time`,
    x: `${vehicle}x`,
    y: `${vehicle}y`,
    speed: `${vehicle}speed?`,
    type: `${vehicle}type?`,
  });
}

/** SUMO's own tables have persons among the vehicles, on an edge and on no lane. Under mesosim, no row has a lane. */
function personsIn(table: Table): LeftOut {
  const [lane, edge] = ["lane", "edge"].map((word) =>
    table.names.findIndex(({ name }) => name.replace(/^vehicle/, "") === word),
  );
  const hasLanes = table.first.some((cells) => cells[lane]);
  const holds = (row: Row): boolean => hasLanes && row.text(lane) === "" && row.text(edge) !== "";
  return { columns: [lane, edge].filter((column) => column >= 0), holds, warning: NO_VEHICLES };
}

const taggedRoles = (table: Table): Roles | undefined => rolesOf(table, "vehicle", "timestep");
const roles = (table: Table): Roles | undefined => taggedRoles(table) ?? rolesOf(table, "", "");

export const sumoCsv = positionFormat({
  title: "SUMO floating car data, as a table",
  fit: ({ table, options }) =>
    certainIf(
      table &&
        (taggedRoles(table) !== undefined || (!options.columns && isPlainHeader(table) && roles(table) !== undefined)),
    ),
  roles,
  short: true,
  leavesOut: personsIn,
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
