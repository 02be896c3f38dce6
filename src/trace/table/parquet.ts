// A Parquet file as a table. Memory holds the wanted columns of one row group.
import {
  asyncBufferFromFile,
  type FileMetaData,
  parquetMetadataAsync,
  parquetReadObjects,
  parquetSchema,
} from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { causeOf } from "../../base/errors.js";
import type { Reading } from "../reading/reading.js";
import { traceName } from "./names.js";
import type { Table } from "./table.js";

const FIRST_ROWS = 1000;
const ROWS_A_BREATH = 2 ** 14;

/** A Date would drop what is below a millisecond. */
function momentOf(ticks: bigint, digits: number): string {
  const aSecond = BigInt(`1${"0".repeat(digits)}`);
  const fraction = ((ticks % aSecond) + aSecond) % aSecond;
  const date = new Date(1000 * Number((ticks - fraction) / aSecond)).toJSON();
  return `${date?.slice(0, 19)}.${String(fraction).padStart(digits, "0")}Z`;
}

const parsers = {
  timestampFromMilliseconds: (ticks: bigint): string => momentOf(ticks, 3),
  timestampFromMicroseconds: (ticks: bigint): string => momentOf(ticks, 6),
  timestampFromNanoseconds: (ticks: bigint): string => momentOf(ticks, 9),
  dateFromDays: (days: number): string => new Date(86_400_000 * days).toJSON()?.slice(0, 10),
};

function textOf(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value !== "object") return String(value);
  const { type, coordinates } = value as { type?: string; coordinates?: number[] };
  return type === "Point"
    ? `POINT (${coordinates?.join(" ")})`
    : JSON.stringify(value, (_, inner) => (typeof inner === "bigint" ? Number(inner) : inner));
}

/** A time of day and a duration are stored as counts, whose unit only the schema has. */
function secondsIn({ logical_type: type }: FileMetaData["schema"][number]): number | undefined {
  return type?.type === "TIME" ? { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 }[type.unit] : undefined;
}

function clockOf(ticks: unknown, aSecond: number): string {
  const seconds = Number(ticks) / aSecond;
  return ticks === null
    ? ""
    : `${new Date(1000 * Math.floor(seconds)).toJSON()?.slice(11, 19)}${(seconds % 1).toFixed(6).slice(1)}`;
}

export async function parquetTable(reading: Reading): Promise<Table> {
  const guarded = <Result>(work: () => Promise<Result>): Promise<Result> =>
    work().catch((error) => {
      throw reading.refuse(reading.line(1), `the Parquet data is cut short or damaged: ${causeOf(error)}`);
    });
  reading.lineName = "row";
  const file = await asyncBufferFromFile(reading.file.path);
  const metadata = await guarded(() => parquetMetadataAsync(file, { parsers }));
  const elements = await guarded(async () => parquetSchema(metadata).children.map(({ element }) => element));
  const header = elements.map(({ name }) => name);
  const ticks = elements.map(secondsIn);
  const rowsOf = (wanted: readonly number[], rowStart: number, rowEnd: number): Promise<Record<string, unknown>[]> =>
    guarded(() =>
      parquetReadObjects({
        file,
        metadata,
        compressors,
        parsers,
        columns: wanted.map((column) => header[column]),
        rowStart,
        rowEnd,
      }),
    );
  const cellsOf = (row: Record<string, unknown>): string[] =>
    header.map((name, column) =>
      ticks[column] && name in row ? clockOf(row[name], ticks[column]) : textOf(row[name]),
    );
  const first = await rowsOf([...header.keys()], 0, Math.min(FIRST_ROWS, Number(metadata.num_rows)));
  return {
    header,
    names: header.map(traceName),
    hasHeader: true,
    line: reading.line(1),
    first: first.map(cellsOf),
    above: [],
    async each(take, { wanted }) {
      let number = 0;
      for (const group of metadata.row_groups) {
        for (const row of await rowsOf([...new Set(wanted)], number, number + Number(group.num_rows))) {
          take(cellsOf(row), reading.line(++number));
          if (number % ROWS_A_BREATH === 0) await reading.breathe();
        }
      }
    },
  };
}
