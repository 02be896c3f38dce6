// Rome's taxis: `id;date and time;POINT(latitude longitude)`. Everyone else's points have the longitude first.

import { POINT } from "../../table/places.js";
import { pointColumns, valuesOf } from "../table/columns.js";
import { bareRows, type Head, mostOf } from "./format.js";
import { positionFormat } from "./position-table.js";

const isLatitudeFirst = (cell: string): boolean =>
  /^POINT\(/.test(cell) && Math.abs(Number(POINT.exec(cell)?.[1])) <= 90;

const isRow = ([id, time, point, ...rest]: string[]): boolean =>
  rest.length === 0 &&
  !Number.isNaN(Number(id)) &&
  /^\d{4}-\d\d-\d\d [\d:.]+\+0[12]$/.test(time ?? "") &&
  isLatitudeFirst(point ?? "");

const isInRome = ([, , point]: string[]): boolean => /^POINT\(4[12]\.\d+ 12\./.test(point);

/** PostGIS writes the same rows with the longitude first, though not between semicolons. */
function isRome(head: Head): boolean {
  const rows = bareRows(head);
  return mostOf(rows, isRow) && (head.table?.delimiter === ";" || mostOf(rows, isInRome));
}

/** Whether the points are spelt as Rome's are, and could be in its order. */
export function mayBeRome({ table }: Head): boolean {
  const [column] = table ? pointColumns(table) : [];
  if (!table || column === undefined || /geom|wkt/.test(table.names[column].name)) return false;
  return mostOf(valuesOf(table, column), (cell) => isLatitudeFirst(cell) && /\.\d{3}/.test(cell));
}

export const rome = positionFormat({
  title: "Rome's taxis, whose points have the latitude first",
  fit: (head) => (isRome(head) ? "certain" : mayBeRome(head) ? "likely" : undefined),
  roles: (table) =>
    table.header.length === 3 || (!table.hasHeader && pointColumns(table)[0] === 2)
      ? { id: 0, time: 1, position: 2 }
      : { position: pointColumns(table)[0] ?? Infinity },
  known: false,
  units: "degrees",
  latitudeFirst: true,
  rules: { keepFirst: true },
});
