// What the columns of a table with no header may be, from the look of their values.
import { InputError } from "../../base/errors.js";
import type { TraceOptions } from "../../scenario/scenario.js";
import { isMoment, timeOfDay } from "../../table/dates.js";
import { plainNumber } from "../../table/numbers.js";
import { POINT } from "../../table/places.js";
import type { Table } from "./table.js";

export type Columns = NonNullable<TraceOptions["columns"]>;

/** The refusal of such a table. Its guesses are tried before any is given as advice. */
export class NoHeader extends InputError {
  /** The likeliest first. */
  readonly guesses: Columns[];

  constructor(message: string, guesses: Columns[]) {
    super(message);
    this.guesses = guesses;
  }
}

/** With `isOneOfMany`, the table may be all one vehicle's. */
export function guessedColumns({ first }: Table, isOneOfMany: boolean): Columns[] {
  const [cells = []] = first;
  const all = [...cells.keys()];
  const isTime = (cell: string): boolean => isMoment(cell) || timeOfDay(cell) !== undefined || Number(cell) > 1e9;
  const point = all.find((column) => POINT.test(cells[column]));
  const places = all.filter(
    (column) => Number.isFinite(plainNumber(cells[column].replace(",", "."))) && !isTime(cells[column]),
  );
  const precise = places.filter((column) => /[.,]\d{3}/.test(cells[column]));
  const pair = precise.length >= 2 ? precise : places.slice(cells.length > 3 ? Math.min(places.length - 2, 2) : 1);
  const [x, y] = point === undefined ? pair : [];
  const rest = all.filter((column) => ![x, y, point].includes(column));
  const stamped = rest.findLast((column) => isTime(cells[column]));
  const usual = stamped ?? (rest.length > 1 && !isOneOfMany ? rest[1] : rest[0]);
  const times = stamped === undefined ? [...new Set([usual, ...rest.slice(0, 3)])] : [stamped];
  const numbered = (roles: Record<string, number | undefined>): Columns =>
    Object.fromEntries(
      Object.entries(roles).flatMap(([role, column]) => (column === undefined ? [] : [[role, column + 1]])),
    );
  return times.flatMap((time) => {
    const others = rest.filter((column) => column !== time);
    const before = others.filter((column) => column < Math.max(time, x ?? 0));
    const after = others.filter((column) => !before.includes(column));
    const ids = [...before.map((column) => column + 1), "none", ...after.map((column) => column + 1)];
    return ids.map((id) => ({ id, ...numbered({ time, x, y, position: point }) }));
  });
}
