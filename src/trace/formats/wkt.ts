// A table whose positions are well-known text, as GIS tools write them: `POINT (x y)`, the longitude first.
import { freeColumns, pointColumns, type Roles } from "../table/columns.js";
import type { Table } from "../table/table.js";
import { positionFormat } from "./position-table.js";
import { mayBeRome } from "./rome.js";

function roles(table: Table): Roles {
  const points = pointColumns(table);
  if (!table.hasHeader && table.header.length === 3 && points[0] === 2) return { id: 0, time: 1, position: 2 };
  return { position: points.length === 1 ? points[0] : (freeColumns(table, {}, "position")[0] ?? Infinity) };
}

export const wkt = positionFormat({
  title: "a table of points, with x or the longitude first",
  fit(head) {
    const { table, options } = head;
    if (!table || pointColumns(table).length === 0) return undefined;
    const given = options.columns ?? {};
    const isPlain = (["x", "longitude"] as const).some(
      (role) => role in given || freeColumns(table, {}, role).length > 0,
    );
    if (isPlain && !("position" in given)) return undefined;
    return mayBeRome(head) ? "likely" : "certain";
  },
  roles,
  known: false,
  rules: { eitherUnit: { saysDegrees: false } },
});
