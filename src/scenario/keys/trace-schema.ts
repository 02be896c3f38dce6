// The keys that belong to a trace.

import * as z from "zod";
import { POSITIVE, quantity } from "../../base/quantity.js";
import { onGlobe, pair, place } from "../../map/geometry/place.js";
import { POSITION_UNITS, TIME_UNITS, TRACE_FORMATS } from "../scenario.js";

const column = (what: string): z.ZodOptional<z.ZodType<string | number, string | number>> =>
  z
    .union([z.string().min(1), z.int().positive()], { error: "must be a column's name, or its number from 1" })
    .optional()
    .describe(`The name or number of the column that holds ${what}.`);

const columns = z.strictObject({
  id: column("the node; none if all rows are of one vehicle"),
  time: column("the time"),
  date: column("the date, beside a time of day; none if no date is to be used"),
  x: column("x"),
  y: column("y"),
  z: column("the height; none if heights are not to be used"),
  longitude: column("degrees east"),
  latitude: column("degrees north"),
  position: column("both coordinates, as POINT (x y)"),
  a: column("one node of a contact"),
  b: column("the other node of a contact"),
  start: column("when a contact starts"),
  end: column("when a contact ends"),
});

const path = z.string().min(1);
const paths = z.array(path).min(1);

const keys = z.strictObject({
  file: z
    .union([path, paths], { error: "must be a path, or a list of paths" })
    .describe("A file, a folder, a pattern or a .sumocfg, relative to the scenario; or a list. A file may be gzipped."),
  format: z.enum(TRACE_FORMATS).optional().describe("Default: recognised from the content."),
  activity: z.string().min(1).optional().describe("ns2 only: the file that says when each node starts and stops."),
  encoding: z.string().min(1).optional().describe("A code page, such as windows-1251. Default: UTF-8 or UTF-16."),
  columns: columns.optional().describe("For a table whose columns do not have the usual names."),
  units: z.enum(POSITION_UNITS).optional().describe("Of the file's positions."),
  timeUnit: z.enum(TIME_UNITS).optional().describe("Of the file's times, where they are numbers."),
  frameRate: quantity("rate", POSITIVE).optional().describe("Frames a second, where times are frames. highD: 25."),
  decimal: z.enum(["point", "comma"]).optional().describe("The decimal mark of a table."),
  dates: z
    .enum(["day-first", "month-first", "year-first"])
    .optional()
    .describe("How to read a date such as 01/02/2024."),
  duplicates: z
    .enum(["refuse", "first"])
    .optional()
    .describe("What to do with two positions of one node at one time. Default: refuse."),
  ids: z
    .enum(["shared", "per-file"])
    .optional()
    .describe(
      "Whether an id in several files is one node, or one in each. Default: shared, unless the files show otherwise.",
    ),
  maxGap: quantity("time", POSITIVE)
    .optional()
    .describe("Samples further apart are not joined. Default: five times a node's usual interval, and at least 2 s."),
  maxSpeed: quantity("speed", POSITIVE).optional().describe("A faster move is a jump. Default: 100 m/s."),
  start: quantity("time").optional().describe("Use the trace from this time on, as twohop trace shows its times."),
  end: quantity("time").optional().describe("Use the trace up to this time."),
  area: z
    .array(place)
    .min(2, "must be two opposite corners")
    .max(2, "must be two opposite corners")
    .optional()
    .describe("Use the trace only between these two corners."),
  sumoFiles: z
    .record(z.string(), path)
    .optional()
    .describe(
      "Files to use in place of those that a .sumocfg names. A run fills in those with absolute paths or variables.",
    ),
});

export const trace = z
  .union([path, paths, keys], { error: "must be a path, a list of paths, or {file, format, ...}" })
  .describe("A file of movement or contacts, in place of arrivals.");

/** A lone value is a position on a highway and a node of a trace, so complete.ts reads it. */
export const site = z.union([z.number(), z.string(), pair, onGlobe], {
  error: "must be a position; or with a trace, [x, y], {latitude, longitude} or a node's id",
});
