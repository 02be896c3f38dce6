// A table with a row for each infostation, or a list of points as well-known text.

import { sumOf } from "../../base/arithmetic.js";
import { LIMITS } from "../../base/limits.js";
import { isUnit } from "../../base/units.js";
import { List, type ListKind, type ListRow } from "../../table/list.js";
import { isCommented } from "../../table/list-columns.js";
import type { ListFile } from "../../table/list-file.js";
import { isMissing } from "../../table/numbers.js";
import { PLACE_NAMES, POINT } from "../../table/places.js";
import { BELOW_THE_TABLE, TOTAL } from "../../table/rows.js";
import { shown } from "../../table/source.js";
import { type ListedSite, listedSiteOf } from "../keys/listed-site.js";

type Role = "id" | "longitude" | "latitude" | "x" | "y" | "position" | "range" | "node";

const THING = "(site|station|infostation|rsu|ap|accesspoint|poi|stop|location|hotspot|cell|tower)";
/** By how much of its value a total may have been rounded. */
const ROUNDING = 1e-6;
const DEGREES = /^((decimal )?(°|deg|degrees?)\s*(n|e|north|east)?|wgs ?84)$/i;

const SITES: ListKind<Role> = {
  usual: {
    id: [
      new RegExp(`^(id|${THING}(id|no|nr|number))$`),
      new RegExp(`^(name|${THING}name)$`),
      /^(site|station|infostation|rsu|ap|label)$/,
    ],
    longitude: [...PLACE_NAMES.longitude, new RegExp(`^${THING}(lon|lng|long|longitude)$`)],
    latitude: [...PLACE_NAMES.latitude, new RegExp(`^${THING}(lat|latitude)$`)],
    x: PLACE_NAMES.x,
    y: PLACE_NAMES.y,
    position: [/^(the)?(geom|geometry|wkt|point)$/, /^(position|pos|at|distance|chainage)$/, /^location$/],
    range: [/^(radio|tx|transmit|transmission)?(range|radius)$/],
    node: [/^(node|host)(id)?$/],
  },
  numeric: ["longitude", "latitude", "x", "y", "range"],
  isUnit: (text) => isUnit(text, "length") || DEGREES.test(text),
  example: "id,x,y or id,latitude,longitude",
  things: "infostations",
  most: LIMITS.infostations,
};

/** The columns that give a site's place, in order of preference. */
const FORMS: Role[][] = [["longitude", "latitude"], ["x", "y"], ["position"], ["node"], ["x"], ["id"]];

function formOf(file: ListFile, list: List<Role>, isHighway: boolean): Role[] {
  const has = (role: Role): boolean => role in list.columns;
  const usable = FORMS.filter((form) => form.every(has));
  const [form] = isHighway ? usable.filter((one) => one.length === 1 && ["position", "x"].includes(one[0])) : usable;
  if (isHighway && !form) throw list.lacks("position", "x");
  const halves = [
    ["longitude", "latitude"],
    ["latitude", "longitude"],
    ["x", "y"],
    ["y", "x"],
  ] as const;
  const missing = halves.find(([one, other]) => has(one) && !has(other))?.[1];
  if (!isHighway && missing && !(form?.length === 2)) throw list.lacks(missing);
  // A list of ids alone names nodes of the trace. Beside other columns, it is the place that was not recognised.
  const width = list.layout.header.filter(Boolean).length;
  if (!form || (form[0] === "id" && width > 1 + Number(has("range"))))
    throw list.lacks("x", "longitude", "latitude", "node");
  for (const role of FORMS.flat().filter((one) => one !== "id" && has(one) && !form.includes(one)))
    file.warn(
      `The column ${shown(list.layout.header[list.columns[role] as number])} is not used: the place is in ${form.join(" and ")}`,
    );
  return form;
}

function placeOf(list: List<Role>, row: ListRow, form: readonly Role[], isHighway: boolean): unknown {
  const [first, second] = form;
  if (second === undefined) {
    const text = list.text(row, first) as string;
    const [, ...pair] = POINT.exec(text) ?? [];
    if (first === "position" && pair.length > 0) return pair;
    return isHighway ? list.quantity(row, first) : text;
  }
  const inDegrees = first === "longitude" || form.every((role) => DEGREES.test(list.amount(row, role)?.unit ?? ""));
  const [east, north] = form.map((role) => list.quantity(row, role, (unit) => (DEGREES.test(unit) ? "" : unit)));
  return inDegrees ? { longitude: east, latitude: north } : [east, north];
}

/** Whether the last row is called a total or a mean, and is that of the others. A site may well be called Total. */
function endsInTotal(list: List<Role>, [role]: readonly Role[]): boolean {
  const { rows, numbers } = list;
  if (rows.length < 2 || !rows[rows.length - 1].cells.some((cell) => TOTAL.test(cell))) return false;
  const values = rows.map((row) => numbers.read(list.amount(row, role)?.digits ?? "", row.line) || 0);
  const last = values[values.length - 1];
  const sum = sumOf(values.slice(0, -1), Number);
  return [sum, sum / (values.length - 1)].some((value) => Math.abs(value - last) <= ROUNDING * Math.abs(last));
}

export function readSiteTable(file: ListFile, isHighway: boolean): ListedSite[] {
  const list = new List(file, SITES);
  const form = formOf(file, list, isHighway);
  for (const row of list.rows)
    for (const role of ["longitude", "latitude"] as const)
      list.numbers.learn(list.amount(row, role)?.digits ?? "", 360);
  if (endsInTotal(list, form)) file.warn(BELOW_THE_TABLE, list.rows.pop()?.line);
  return list.rows.flatMap((row) => {
    const refuse = (cause: string): ReturnType<ListFile["refuse"]> => file.refuse(row.line, cause);
    const empty = form.filter((role) => isMissing(list.text(row, role) ?? ""));
    if (empty.length === form.length) return file.warn("A row with no place is left out", row.line) ?? [];
    if (empty.length > 0) throw refuse(`${empty[0]}: is missing`);
    const written = list.text(row, form[0]) as string;
    if (form[0] === "position" && !isHighway && !POINT.test(written))
      throw refuse(
        `${shown(written)} is not "POINT (x y)". On a trace, a site needs x and y, or latitude and longitude`,
      );
    const isNode = ["id", "node"].includes(form[0]);
    const keys = {
      at: placeOf(list, row, form, isHighway),
      range: list.quantity(row, "range"),
      id: isNode ? undefined : list.text(row, "id"),
    };
    return listedSiteOf(keys, `${file.path}:${row.line}`, refuse);
  });
}

/** Whether the file is nothing but points, one on each line, as The ONE's points of interest are. */
export const isPointList = (file: ListFile): boolean =>
  POINT.test(file.head(1, (text) => !isCommented(text))[0]?.text.trim() ?? "");

export function readPointList(file: ListFile): ListedSite[] {
  const sites: ListedSite[] = [];
  for (const { text, number } of file.lines()) {
    if (text.trim() === "" || isCommented(text)) continue;
    const [, ...at] = POINT.exec(text.trim()) ?? [];
    const refuse = (cause: string): ReturnType<ListFile["refuse"]> => file.refuse(number, cause);
    if (at.length === 0) throw refuse(`${shown(text)} is not "POINT (x y)"`);
    if (sites.push(listedSiteOf({ at }, `${file.path}:${number}`, refuse)) > LIMITS.infostations) break;
  }
  return sites;
}
