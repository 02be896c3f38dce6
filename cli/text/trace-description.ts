import type { TraceRecord } from "../../src/mobility/mobility.js";
import { count, counted, decimal, metres } from "../../src/numbers.js";
import type { TraceFormat } from "../../src/scenario/scenario.js";
import type { Extent } from "../../src/trace/trace.js";
import { table } from "./table.js";

const TITLES: Record<TraceFormat, string> = {
  "sumo-fcd": "SUMO floating car data, as XML",
  "sumo-csv": "SUMO floating car data, as CSV",
  ns2: "ns-2 mobility",
  table: "a table of positions",
  ngsim: "NGSIM trajectories",
  highd: "highD tracks",
  "one-movement": "The ONE's external movement",
  "one-contacts": "The ONE's contact events",
};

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
    ["Format", `${format} (${TITLES[format]})`],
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
