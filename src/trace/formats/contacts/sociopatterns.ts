// SocioPatterns: `t i j`, and perhaps the classes of the two. A row stands for the 20 s that end at t.

import { bareRows, certainIf } from "../format.js";
import { contactFormat, hasColumns } from "./contact-table.js";

const INTERVAL = 20;

export const sociopatterns = contactFormat({
  title: "SocioPatterns contacts",
  roles: ["time", "a", "b"],
  lasts: INTERVAL,
  fit(head) {
    const { table, options } = head;
    if (options.columns) return certainIf("a" in options.columns && "time" in options.columns);
    const isHeaded =
      table?.hasHeader &&
      hasColumns(table, ["time", "a", "b"]) &&
      !hasColumns(table, ["x"]) &&
      !hasColumns(table, ["latitude"]);
    if (
      isHeaded &&
      table.names
        .slice(0, 3)
        .map(({ name }) => name)
        .join() === "t,i,j"
    )
      return "certain";
    const rows = (isHeaded ? table.first : bareRows(head))?.filter(([time]) => /^\d+$/.test(time));
    const isRow = ([time, ...rest]: string[]): boolean =>
      [2, 4].includes(rest.length) &&
      (Number(time) - Number(rows?.[0][0])) % INTERVAL === 0 &&
      rest.slice(0, 2).every((id) => /^\w+$/.test(id));
    if (!rows?.length || !rows.every(isRow)) return isHeaded ? "likely" : undefined;
    // With three columns, it could be one vehicle's log, but that would have no time twice.
    const repeats = new Set(rows.map(([time]) => time)).size < new Set(rows.map(String)).size;
    const isOwn = rows.every(
      ([, , , ...classes]) => classes.length === 0 || classes.some((name) => /\p{L}/u.test(name)),
    );
    return repeats && isOwn && new Set(rows.map(([time]) => time)).size > 1 ? "certain" : "likely";
  },
});
