import { count, counted, decimal, metres } from "../../src/base/numbers.js";
import type { TraceRecord } from "../../src/mobility/mobility.js";
import type { Extent } from "../../src/trace/reading/trace.js";
import { table } from "./table.js";

function extentText(extent: Extent, degrees: Extent | null): string {
  const span = ([least, most]: number[], digits: number): string =>
    `${decimal(least, digits)} to ${decimal(most, digits)}`;
  const size = [extent.x, extent.y].map(([least, most]) => metres(most - least)).join(" by ");
  return degrees
    ? `${size}: longitude ${span(degrees.x, 5)}, latitude ${span(degrees.y, 5)}`
    : `${size}: x ${span(extent.x, 1)} m, y ${span(extent.y, 1)} m`;
}

export function traceText(record: TraceRecord, range: number): string[] {
  const { format, columns, units, start, end, origin, extent, speed, infostations, warnings } = record;
  const roles = Object.entries(columns ?? {}).map(([role, name]) => `${role}: "${name}"`);
  const rows = [
    ["Format", `${format} (${record.title})`],
    record.madeBy ? ["Made by", record.madeBy] : null,
    record.files ? ["Files", count(record.files)] : null,
    columns && ["Columns", roles.join(", ")],
    ["Units", `${units.position === null ? "" : `position: ${units.position}; `}time: ${units.time}`],
    ["Nodes", count(record.nodes)],
    ["Time", `${decimal(start, 3)} s to ${decimal(end, 3)} s${origin === null ? "" : `, where 0 is ${origin}`}`],
    extent && ["Extent", extentText(extent, record.degrees)],
    speed && ["Speed", `mean ${decimal(speed.mean, 1)} m/s, highest ${decimal(speed.max, 1)} m/s`],
    infostations.length > 0 ? ["Infostations", count(infostations.length)] : null,
    ["Links", `${counted(record.contacts, "contact")}${extent ? ` at a range of ${metres(range)}` : ""}`],
  ];
  return [
    ...table(
      "ll",
      rows.filter((row) => row !== null),
    ),
    ...(warnings.length > 0 ? ["", "Warnings:", ...warnings.map((warning) => `  - ${warning}`)] : []),
  ];
}
