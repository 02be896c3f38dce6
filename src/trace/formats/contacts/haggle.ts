// Haggle's contacts: `a b start end`, and then how many the pair has had, and the time since its last.

import { isMoment } from "../../../table/dates.js";
import { bareRows, mostOf } from "../format.js";
import { contactFormat } from "./contact-table.js";

const isRow = ([a, b, start, end, ...counts]: string[]): boolean =>
  a !== b && [a, b].every((id) => !/\.\d*[1-9]/.test(id)) && Number(start) <= Number(end) && !counts.some(isMoment);

/** A table of positions would have no column that counts each pair's rows. */
function countsPairs(rows: readonly string[][]): boolean {
  const seen = new Map<string, number>();
  const follows = rows.filter(([a, b, , , count, gap]) => {
    const before = seen.get(`${a} ${b}`);
    seen.set(`${a} ${b}`, Number(count));
    return before === undefined ? Number(count) === 1 && Number(gap) === 0 : Math.abs(Number(count) - before) === 1;
  });
  return rows.length > 1 && follows.length >= 0.9 * rows.length;
}

export const haggle = contactFormat({
  title: "Haggle contacts",
  roles: ["a", "b", "start", "end"],
  fit(head) {
    const rows = bareRows(head)?.filter((cells) => cells.length >= 4);
    if (!rows || !mostOf(rows, isRow) || rows.filter((cells) => !isRow(cells)).length > 1 + rows.length / 20)
      return undefined;
    return rows.every(({ length }) => length === 6) && countsPairs(rows) ? "certain" : "likely";
  },
});
