import type { Leg } from "../mobility/mobility.js";
import type { CopyEnding } from "../wire/messages.js";
import type { Summary } from "./summary.js";

export interface VehicleRow {
  id: string;
  velocity: number;
  enter: number;
  leave: number;
  measured: boolean;
  fromRamp: number;
  fromInfostations: number;
  fromVehicles: number;
  rank: number;
  decodedAt: number | null;
  /** From the start of the ramp. Of a vehicle that makes requests, it is the mean of their times. */
  downloadTime: number | null;
  /** Packets received on the highway, useful or not, over the time on the highway. */
  throughput: number;
  verified: boolean;
  /** In a mixed scenario: its group, and the blocks of all that it wants. */
  group?: string;
  blocks?: number;
  /** In a run with cellular: the packets that came by that. */
  fromCellular?: number;
  /** A protocol's own measures: the total of a count, or the mean of what this vehicle observed. */
  [column: `metric.${string}`]: number | null;
}

/** One file that one vehicle wants, or one request. */
export interface DownloadRow {
  vehicle: string;
  file: string;
  /** When both existed, or when the request was made. */
  wantedAt: number;
  rank: number;
  decodedAt: number | null;
  downloadTime: number | null;
  /** Of the packet that completed it. */
  hops: number | null;
  verified: boolean;
  blocks: number;
  received: number;
  /** The share of its innovative packets that came from vehicles. */
  fromVehicles: number | null;
  measured: boolean;
  /** In seconds from `wantedAt`. A run of an earlier release lacks this column and those below. */
  deadline?: number | null;
  /** Null if it has no deadline. */
  inTime?: boolean | null;
  /** The share of its innovative packets that came by cellular. */
  fromCellular?: number | null;
  /** Whether the vehicle had the file already, or was already downloading it. */
  repeated?: boolean;
}

/** One message. `source`, `for` and `path` are ids or groups, with a space between each two. */
export interface MessageRow {
  id: string;
  source: string;
  for: string;
  size: number;
  createdAt: number;
  deliveredAt: number | null;
  latency: number | null;
  hops: number | null;
  path: string;
  measured: boolean;
}

/** One time for which a node had a whole message. */
export interface CopyRow {
  message: string;
  node: string;
  /** Empty where the message started. */
  from: string;
  receivedAt: number;
  endedAt: number;
  ending: CopyEnding | "delivered";
}

export interface ContactRow {
  a: string;
  b: string;
  open: number;
  close: number;
  aToB: number;
  bToA: number;
  /** Where the run has several radios. */
  radio?: string;
}

/** A straight move of a node of a trace. */
export type TrackRow = { id: string } & Omit<Leg, "kind" | "node">;

export type ColumnType = "text" | "number" | "boolean";
export type Columns<Row> = Record<keyof Row, ColumnType>;

/** The type of a column that only some runs' vehicles.csv has. */
export function extraVehicleColumn(name: string): ColumnType | undefined {
  return name === "group"
    ? "text"
    : name === "blocks" || name === "fromCellular" || name.startsWith("metric.")
      ? "number"
      : undefined;
}

/** The columns of the measures that these vehicles have, with the value for a vehicle that lacks one. */
export function metricColumns(rows: readonly object[], { metrics = {} }: Summary): [`metric.${string}`, 0 | null][] {
  return Object.entries(metrics)
    .map(([name, { kind }]): [`metric.${string}`, 0 | null] => [`metric.${name}`, kind === "count" ? 0 : null])
    .filter(([column]) => rows.some((row) => column in row));
}

export const VEHICLE_COLUMNS: Columns<Omit<VehicleRow, "group" | "blocks" | "fromCellular">> = {
  id: "text",
  velocity: "number",
  enter: "number",
  leave: "number",
  measured: "boolean",
  fromRamp: "number",
  fromInfostations: "number",
  fromVehicles: "number",
  rank: "number",
  decodedAt: "number",
  downloadTime: "number",
  throughput: "number",
  verified: "boolean",
};

/** Those that vehicles.csv has from the start. */
export const vehicleColumns = (isMixed: boolean, hasCellular: boolean): Columns<VehicleRow> =>
  ({
    ...VEHICLE_COLUMNS,
    ...(isMixed && { group: "text", blocks: "number" }),
    ...(hasCellular && { fromCellular: "number" }),
  }) as Columns<VehicleRow>;

const REQUEST_COLUMNS = { deadline: "number", inTime: "boolean", fromCellular: "number", repeated: "boolean" } as const;

/** The type of a column that the downloads.csv of an earlier release lacks. */
export const extraDownloadColumn = (name: string): ColumnType | undefined =>
  new Map<string, ColumnType>(Object.entries(REQUEST_COLUMNS)).get(name);

/** Those that every release has written. */
export const FIRST_DOWNLOAD_COLUMNS: Columns<Omit<DownloadRow, keyof typeof REQUEST_COLUMNS>> = {
  vehicle: "text",
  file: "text",
  wantedAt: "number",
  rank: "number",
  decodedAt: "number",
  downloadTime: "number",
  hops: "number",
  verified: "boolean",
  blocks: "number",
  received: "number",
  fromVehicles: "number",
  measured: "boolean",
};

export const DOWNLOAD_COLUMNS: Columns<DownloadRow> = { ...FIRST_DOWNLOAD_COLUMNS, ...REQUEST_COLUMNS };

export const MESSAGE_COLUMNS: Columns<MessageRow> = {
  id: "text",
  source: "text",
  for: "text",
  size: "number",
  createdAt: "number",
  deliveredAt: "number",
  latency: "number",
  hops: "number",
  path: "text",
  measured: "boolean",
};

export const COPY_COLUMNS: Columns<CopyRow> = {
  message: "text",
  node: "text",
  from: "text",
  receivedAt: "number",
  endedAt: "number",
  ending: "text",
};

export const contactColumns = (hasSeveralRadios: boolean): Columns<ContactRow> =>
  ({ ...CONTACT_COLUMNS, ...(hasSeveralRadios && { radio: "text" }) }) as Columns<ContactRow>;

const CONTACT_COLUMNS: Columns<Omit<ContactRow, "radio">> = {
  a: "text",
  b: "text",
  open: "number",
  close: "number",
  aToB: "number",
  bToA: "number",
};

export const TRACK_COLUMNS: Columns<TrackRow> = {
  id: "text",
  start: "number",
  end: "number",
  x0: "number",
  y0: "number",
  x1: "number",
  y1: "number",
};
