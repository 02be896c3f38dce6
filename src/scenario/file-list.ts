// Reads the files of a scenario from a table, or from the message events of The ONE.

import { statSync } from "node:fs";
import { CsvError, parse } from "csv-parse/sync";
import { sumOf } from "../base/arithmetic.js";
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { closest } from "../base/suggestion.js";
import { readTextFile } from "../system/text-file.js";
import { listedFile } from "./content-keys.js";
import { oneHost } from "./ids.js";
import type { FileChoice } from "./scenario.js";

export interface FileList {
  isEvents: boolean;
  files: (FileChoice & { line: number })[];
}

type Cells = Record<string, string | string[]>;

const EVENT = /^[\d.e+-]+[ \t]+(CONN|C)[ \t]+\S+[ \t]+\S+[ \t]+\S+/im;
const COLUMNS = ["id", "size", "source", "for", "at", "ttl", "popularity"];
const DELIMITERS = [",", ";", "\t", "|"];

function eventRows(path: string, text: string): [line: number, cells: Cells][] {
  return text.split("\n").flatMap((line, index): [number, Cells][] => {
    const [at, action, id, from, to, size] = line.trim().split(/\s+/);
    if (at.startsWith("#") || action?.toUpperCase() !== "C") return [];
    if (size === undefined)
      throw new InputError(`${path}:${index + 1}: a message is "time C id source destination bytes"`);
    return [[index + 1, { id, size, source: oneHost(from), for: oneHost(to), at }]];
  });
}

function tableRows(path: string, text: string): [line: number, cells: Cells][] {
  const first = text.split("\n").find((line) => /^\s*[^#\s]/.test(line) && !/^sep=.$/.test(line)) ?? "";
  const delimiter = DELIMITERS.find((mark) => first.includes(mark)) ?? ",";
  let records: { record: string[]; info: { lines: number } }[];
  try {
    const options = { delimiter, comment: "#", comment_no_infix: true, info: true, relax_column_count: true };
    records = parse(text.replace(/^sep=.$/m, ""), { ...options, ltrim: delimiter !== "\t" }) as never;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${path}:${error.lines}: a quote is not closed, or stands within a cell`);
  }
  const [head, ...rows] = records.filter(({ record }) => record.some((cell) => cell.trim() !== ""));
  const header = head?.record.map((name) => name.trim().toLowerCase()) ?? [];
  for (const [index, name] of header.entries()) {
    const refuse = (cause: string): InputError => new InputError(`${path}:${head.info.lines}: ${cause}`);
    if (name !== "" && header.indexOf(name) < index) throw refuse(`the column ${name} stands twice`);
    if (name === "" || COLUMNS.includes(name)) continue;
    const match = closest(name, COLUMNS);
    throw refuse(
      `no column is called ${JSON.stringify(name.slice(0, 60))}. ${match ? `Did you mean ${match}?` : `They are ${COLUMNS.join(", ")}`}`,
    );
  }
  return rows.map(({ record, info }) => {
    const cells: Cells = {};
    for (const [index, cell] of record.map((one) => one.trim()).entries()) {
      if (cell !== "" && !header[index])
        throw new InputError(`${path}:${info.lines}: cell ${index + 1} stands under no column`);
      if (cell !== "") cells[header[index]] = ["source", "for"].includes(header[index]) ? cell.split(/[\s,;]+/) : cell;
    }
    return [info.lines, cells];
  });
}

function read(path: string): FileList {
  const text = readTextFile(path, LIMITS.fileListBytes);
  const isEvents = EVENT.test(text);
  const rows = isEvents ? eventRows(path, text) : tableRows(path, text);
  if (rows.length === 0)
    throw new InputError(
      `${path}: has no ${isEvents ? '"time C id source destination bytes" event' : "row of a file"}`,
    );
  if (rows.length > LIMITS.files)
    throw new InputError(`${path}: has ${rows.length} files, and the limit is ${LIMITS.files}`);
  const files = rows.map(([line, cells], index) => {
    const { data, error } = listedFile.safeParse(cells);
    if (JSON.stringify(cells).includes("\ufffd")) throw new InputError(`${path}:${line}: is not UTF-8 or UTF-16`);
    if (error) throw new InputError(`${path}:${line}: ${String(error.issues[0].path[0])}: ${error.issues[0].message}`);
    if (data.size === undefined) throw new InputError(`${path}:${line}: size: is missing`);
    return { ...data, id: data.id ?? `file-${index + 1}`, size: data.size, line };
  });
  const end = files[files.length - 1];
  if (/^(grand )?(totals?|sum)\b/i.test(end.id) && 2 * end.size === sumOf(files, ({ size }) => size))
    throw new InputError(`${path}:${end.line}: is a total of the rows above it, and no file. Remove it`);
  return { isEvents, files };
}

let last: { key: string; list: FileList } | undefined;

/** The last one is kept, since every point of a sweep asks. */
export function readFileList(path: string): FileList {
  const status = statSync(path, { throwIfNoEntry: false });
  const key = JSON.stringify([path, status?.mtimeMs, status?.size]);
  if (last?.key !== key) last = { key, list: read(path) };
  return last.list;
}
