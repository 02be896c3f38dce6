import { count, counted, decimal, metres, percent } from "../../src/base/numbers.js";
import type { Extent } from "../../src/map/geometry/plane.js";
import type { MapDescription } from "../../src/map/town-map.js";
import type { TraceRecord } from "../../src/mobility/mobility.js";
import { table } from "./table.js";

function extentText(extent: Extent, degrees: Extent | null): string {
  const span = ([least, most]: number[], digits: number): string =>
    `${decimal(least, digits)} to ${decimal(most, digits)}`;
  const size = [extent.x, extent.y].map(([least, most]) => metres(most - least)).join(" by ");
  return degrees
    ? `${size}: longitude ${span(degrees.x, 5)}, latitude ${span(degrees.y, 5)}`
    : `${size}: x ${span(extent.x, 1)} m, y ${span(extent.y, 1)} m`;
}

type Row = string[] | null | undefined;

function mapRows({ title, extent, degrees, roads, credit, buildings }: MapDescription): Row[] {
  const share = (length: number): string => percent(length, roads?.length ?? 0);
  return [
    ["Map", title],
    ["Extent", extentText(extent, degrees)],
    roads && [
      "Roads",
      `${metres(roads.length)} in ${counted(roads.segments, "segment")}, ${share(roads.oneWay)} one-way`,
    ],
    roads && [
      "Connected",
      `${metres(roads.usable)} (${share(roads.usable)}), on which every place can reach every other`,
    ],
    buildings && ["Buildings", `${count(buildings.count)}, over ${extentText(buildings.extent, null)}`],
    credit ? ["Credit", credit] : null,
  ];
}

function withWarnings(rows: Row[], warnings: readonly string[]): string[] {
  return [
    ...table(
      "ll",
      rows.filter((row) => Array.isArray(row)),
    ),
    ...(warnings.length > 0 ? ["", "Warnings:", ...warnings.map((warning) => `  - ${warning}`)] : []),
  ];
}

export const mapText = (map: MapDescription, warnings: readonly string[]): string[] =>
  withWarnings(mapRows(map), warnings);

export function traceText(record: TraceRecord, range: number): string[] {
  const { format, columns, units, start, end, origin, extent, speed, infostations, warnings, map, groups } = record;
  const roles = Object.entries(columns ?? {}).map(([role, name]) => `${role}: "${name}"`);
  const rows: Row[] = [
    ...(map ? mapRows(map) : []),
    groups ? ["Movement", `generated ${record.title}`] : ["Format", `${format} (${record.title})`],
    record.madeBy ? ["Made by", record.madeBy] : null,
    record.files ? ["Files", count(record.files)] : null,
    columns && ["Columns", roles.join(", ")],
    groups ? null : ["Units", `${units.position === null ? "" : `position: ${units.position}; `}time: ${units.time}`],
    ["Nodes", count(record.nodes)],
    ...(groups ?? []).map((group) => [`  ${group.name}`, `${count(group.count)}, ${group.model}`]),
    ["Time", `${decimal(start, 3)} s to ${decimal(end, 3)} s${origin === null ? "" : `, where 0 is ${origin}`}`],
    extent && [map ? "Visited" : "Extent", extentText(extent, record.degrees)],
    speed && ["Speed", `mean ${decimal(speed.mean, 1)} m/s, highest ${decimal(speed.max, 1)} m/s`],
    infostations.length > 0 ? ["Infostations", count(infostations.length)] : null,
    ["Links", `${counted(record.contacts, "contact")}${extent ? ` at a range of ${metres(range)}` : ""}`],
  ];
  return withWarnings(rows, warnings);
}
