// Porto's taxis: a row a trip, with its start and a polyline of `[longitude, latitude]`, a point each 15 s.

import { shown } from "../../table/source.js";
import { NO_POSITION } from "../reading/samples.js";
import { namedRoles, type Roles } from "../table/columns.js";
import type { Table } from "../table/table.js";
import { certainIf } from "./format.js";
import { positionFormat } from "./position-table.js";

const INTERVAL = 15;
const POLYLINE = /^\[(\[[^[\],]+,[^[\],]+\],?)*\]$/;

const roles = (table: Table): Roles | undefined =>
  namedRoles(table, { id: "taxiid", time: "timestamp", polyline: "polyline", incomplete: "missingdata?" });

export const porto = positionFormat({
  title: "Porto's taxis",
  fit: ({ table }) => certainIf(table && roles(table) !== undefined),
  roles,
  units: "degrees",
  time: { unit: "s" },
  rules: { keepFirst: true },
  take(row, { roles: { polyline, incomplete }, time, add }) {
    const text = row.text(polyline).replace(/\s/g, "");
    const points = [...text.matchAll(/\[([^[\],]+),([^[\],]+)\]/g)].map(([, ...pair]) => pair.map(Number));
    if ((text !== "" && !POLYLINE.test(text)) || points.flat().some((value) => !Number.isFinite(value))) {
      throw row.refuse(`${shown(text)} is not a list of [longitude, latitude]`);
    }
    if (/^true$/i.test(row.text(incomplete)))
      return row.warn("A trip that lacks points is left out, since the times of the others are not known");
    if (points.length === 0) return row.warn(NO_POSITION);
    const start = time();
    for (const [index, [longitude, latitude]] of points.entries()) add(start + INTERVAL * index, longitude, latitude);
  },
});
