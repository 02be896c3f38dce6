// Tables of positions: plain ones, GPS logs, NGSIM, highD, and SUMO's floating car data as CSV.
import { pipeline } from "node:stream/promises";
import { CsvError, parse } from "csv-parse";
import { NumberReader } from "../number-reader.js";
import { type Reading, shown } from "../reading.js";
import { Samples } from "../samples.js";
import { linesOf } from "../text-stream.js";
import { SECONDS_IN, TimeReader } from "../times.js";
import type { Findings } from "../trace.js";
import { NO_VEHICLES } from "./sumo-xml.js";
import { cellsOf, type Layout, layoutOf, parserOptions, tidied } from "./table-layout.js";

const HIGHD_FRAME_RATE = 25;
/** The rows from which the decimal mark is learnt before any is read. */
const ROWS_TO_LEARN_FROM = 1000;
const MISSING = /^(|na|nan|n\/a|null|none|#n\/a)$/i;

async function eachRow(reading: Reading, layout: Layout, take: (cells: string[], line: number) => void): Promise<void> {
  const { delimiter, firstLine } = layout;
  async function* body(): AsyncGenerator<string> {
    for await (const { first, lines } of linesOf(reading.options.file, reading.options.encoding)) {
      const rows = lines.slice(Math.max(0, firstLine - first));
      // A comment is blanked, so that the parser's count of lines holds.
      yield rows.map((row) => `${/^#( |$)/.test(row) ? "" : tidied(row, delimiter)}\n`).join("");
      await reading.breathe();
    }
  }
  let line = firstLine;
  const parser = parse({
    ...parserOptions(delimiter),
    on_record(cells, { lines }) {
      take(cells, line);
      line = firstLine + lines;
      return null;
    },
  });
  try {
    await pipeline(body, parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw reading.refuse(line, "a quote that opens in this row is not closed");
  }
}

function statedTimeUnit(reading: Reading, { format, timeUnit }: Layout): Parameters<TimeReader["clock"]>[1] {
  const { frameRate = format === "highd" ? HIGHD_FRAME_RATE : undefined } = reading.options;
  if (frameRate !== undefined) return { unit: `frames, ${frameRate} a second`, seconds: 1 / frameRate };
  if (timeUnit === "frame") throw reading.refuse(undefined, "its times are frames. Set traffic.trace.frameRate");
  return timeUnit && { unit: timeUnit, seconds: SECONDS_IN[timeUnit], shifted: format === "ngsim" };
}

export async function readTable(reading: Reading, head: readonly string[]): Promise<Findings> {
  const layout = layoutOf(reading, head);
  const { format, roles, header, delimiter, firstLine } = layout;
  const stated = statedTimeUnit(reading, layout);
  const { id, time, date, speed, width, height, frames, longitude, latitude, x = longitude, y = latitude } = roles;
  const numbers = new NumberReader(reading, delimiter === ";" && format === "table");
  const times = new TimeReader(reading, (text, line) => numbers.read(text, line));
  const samples = new Samples(reading);
  const needed = Math.max(...Object.values(roles)) + 1;
  for (const row of head.slice(firstLine - 1, firstLine - 1 + ROWS_TO_LEARN_FROM)) {
    const cells = cellsOf(row, delimiter);
    for (const column of [time, x, y, speed, width, height]) numbers.learn(cells[column ?? -1] ?? "");
  }

  await eachRow(reading, layout, (cells, line) => {
    const cell = (column: number | undefined): string => (column === undefined ? "" : (cells[column] ?? "").trim());
    const number = (column: number | undefined): number => {
      const value = numbers.read(cell(column), line);
      if (!Number.isNaN(value)) return value;
      throw reading.refuse(line, `${header[column as number]} is ${shown(cell(column))}, which is not a number`);
    };
    const filled = cells.findLastIndex((text) => text.trim() !== "") + 1;
    if (filled === 0) return;
    if (cell(time) === header[time as number]) return reading.warn("A repeated header is left out", line);
    if (filled > header.length || (cells.length < needed && format !== "sumo-csv")) {
      const advice = filled > header.length && delimiter === "," ? ". A number with a decimal comma needs quotes" : "";
      throw reading.refuse(line, `this row has ${cells.length} cells, and the header ${header.length}${advice}`);
    }
    const clockOnly = date !== undefined && /^\d\d?:/.test(cell(time));
    const moment = times.read(clockOnly ? `${cell(date)} ${cell(time)}` : cell(time), line);
    if (format === "sumo-csv" && cell(id) === "") {
      if (cells.filter((text) => text.trim() !== "").length > 1) reading.warn(NO_VEHICLES, line);
      return samples.addStep(moment);
    }
    if (format === "table" && MISSING.test(cell(x)) && MISSING.test(cell(y))) {
      return reading.warn("A row with no position is left out", line);
    }
    const name = id === undefined ? "car-1" : cell(id);
    const node = reading.node(name, line, frames === undefined ? name : `${name} ${number(frames)}`);
    // highD gives the corner of a vehicle's box.
    const [dx, dy] = format === "highd" ? [number(width) / 2, number(height) / 2] : [0, 0];
    samples.add(node, moment, number(x) + dx, number(y) + dy, line, cell(speed) === "" ? Number.NaN : number(speed));
  });

  const found = await samples.join({
    clock: times.clock(samples.first, stated),
    units: layout.units,
    sumo: format === "sumo-csv" ? { saysDegrees: false } : undefined,
    reusesIds: format === "ngsim",
  });
  const columns = Object.fromEntries(Object.entries(roles).map(([role, index]) => [role, header[index]]));
  return { format, columns, ...found };
}
