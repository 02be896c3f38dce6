// A table with a row for each file of a scenario.
import { sumOf } from "../../base/arithmetic.js";
import { LIMITS } from "../../base/limits.js";
import { isUnit } from "../../base/units.js";
import { List, type ListKind, type ListRow } from "../../table/list.js";
import type { ListFile } from "../../table/list-file.js";
import { BELOW_THE_TABLE } from "../../table/rows.js";
import { type ListedFile, listedFileOf } from "./listed-file.js";

type Role = "id" | "size" | "source" | "for" | "at" | "ttl" | "popularity";

const THING = "(file|content|item|object|message|msg|video)";

const CATALOGUE: ListKind<Role> = {
  usual: {
    id: [
      /^id$/,
      new RegExp(`^${THING}(id|no|nr|number)$`),
      new RegExp(`^(name|${THING}(name)?)$`),
      /^(title|label|key)$/,
    ],
    size: [new RegExp(`^${THING}?size(in)?$`), /^(bytes|contentlength)$/],
    source: [/^(sources?|src|from|origin|sender)$/],
    for: [/^(for|to|dst|dest|destinations?|recipients?|receivers?|addressees?)$/],
    at: [/^(at|created(at)?|(creation|publish|release|start)(time)?|published|released)$/, /^(t|time)$/],
    ttl: [/^(ttl|lifetime|timetolive)$/],
    popularity: [/^popularity$/, /^(weight|probability|prob|share|requests|views|hits|downloads|frequency)$/],
  },
  numeric: ["size", "at", "ttl", "popularity"],
  isUnit: (text) => isUnit(text, "size", "time", "share"),
  example: "id,size,popularity",
  things: "files",
  most: LIMITS.files,
};

const SUM = /^(grand |sub)?(totals?|sum(me)?|gesamt)\b/i;
const STATISTIC = /^((grand |sub)?totals?|sum|average|mean|count):?$/i;

/** A count of bytes has no fraction, so a point or a comma before its last three digits is a thousands separator. */
function learnFromBytes(file: ListFile, list: List<Role>): void {
  for (const row of list.rows) {
    const { digits = "", unit = "" } = list.amount(row, "size") ?? {};
    const mark = /^[1-9]\d{0,2}([.,])\d{3}$/.exec(digits)?.[1];
    if (list.numbers.mark !== undefined || mark === undefined || !/^(b|bytes?|)$/i.test(unit)) continue;
    if (mark === ",") list.numbers.learn("0.5");
    // A program may write 500 as 500.000, but it would not then separate its columns by semicolons.
    if (mark === "." && list.layout.delimiter === ";") {
      list.numbers.learn("0,5");
      file.warn(`The size ${digits} is read as ${digits.replace(".", "")} bytes`, row.line);
    }
  }
}

function fileOf(file: ListFile, list: List<Role>, row: ListRow, index: number): ListedFile {
  const heading = list.layout.header[list.columns.size as number];
  const sizeUnit = (unit: string): string => {
    // A heading that is all in lower case cannot tell bits from bytes, and sizes are counted in bytes.
    if (!/^([kmg]i?)?b$/.test(unit) || /[A-Z]/.test(heading) || list.text(row, "size")?.endsWith(unit)) return unit;
    file.warn(`The ${unit} of the column "${heading}" is read as bytes, and not as bits`);
    return unit.replace("b", "B");
  };
  const names = (role: Role): string[] | undefined => list.text(row, role)?.split(/[\s,;]+/);
  const keys = {
    id: list.text(row, "id"),
    size: list.quantity(row, "size", sizeUnit),
    source: names("source"),
    for: names("for"),
    at: list.quantity(row, "at"),
    ttl: list.quantity(row, "ttl"),
    // Only the ratios of popularities matter, so their unit does not.
    popularity: list.quantity(row, "popularity", (unit) =>
      list.text(row, "popularity")?.endsWith(unit) ? unit.replace("%", "") : "",
    ),
  };
  return listedFileOf(file, row.line, index, keys);
}

export function readCatalogue(file: ListFile): ListedFile[] {
  const list = new List(file, CATALOGUE);
  if (list.columns.size === undefined) throw list.lacks("size");
  if (list.rows.length === 0) throw file.refuse(undefined, "has no row of a file");
  learnFromBytes(file, list);
  const files = list.rows.map((row, index) => fileOf(file, list, row, index));
  const last = files[files.length - 1];
  const lastRow = list.rows[files.length - 1];
  const isUnnamed = (row: ListRow): boolean => list.text(row, "id") === undefined;
  const isLabelled =
    lastRow.cells.some((cell) => SUM.test(cell)) || (files.length > 2 && list.rows.find(isUnnamed) === lastRow);
  if (isLabelled && 2 * last.size === sumOf(files, ({ size }) => size)) file.warn(BELOW_THE_TABLE, files.pop()?.line);
  const hasWeights = files.some(({ popularity }) => popularity !== undefined);
  for (const one of hasWeights ? files : [])
    if (one.popularity === undefined && !one.for) file.warn("A file has no popularity, and gets 1", one.line);
  for (const { id, line } of files)
    if (STATISTIC.test(id)) file.warn(`The row "${id}" is taken for a file. If it is none, remove it`, line);
  return files;
}
