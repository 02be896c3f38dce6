import { certainIf } from "../format.js";
import { contactFormat, durationOf, hasColumns } from "./contact-table.js";

export const contacts = contactFormat({
  title: "a list of contacts",
  roles: ["a", "b", "start", "end"],
  fit({ table, options: { columns = {} } }) {
    if ("a" in columns || "b" in columns) return certainIf(!("time" in columns));
    if (!table || ["x", "longitude", "position"].some((role) => role in columns)) return undefined;
    const isPlaced = hasColumns(table, ["x", "y"]) || hasColumns(table, ["latitude"]);
    const ends = "end" in columns || hasColumns(table, ["end"]) || durationOf(table) !== undefined;
    if (isPlaced || !ends || !("start" in columns || hasColumns(table, ["start"]))) return undefined;
    return hasColumns(table, ["a", "b"]) ? "certain" : "likely";
  },
});
