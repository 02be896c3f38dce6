import type { Extent } from "../../map/geometry/plane.js";
import type { Projection } from "../../map/geometry/projection.js";
import type { TraceFormat } from "../../scenario/scenario.js";
import type { Spool } from "./spool.js";

export interface TraceNode {
  id: string;
  /** Other names that the file has for it. */
  aliases: string[];
  /** When it is first and last there. One that is never there starts at Infinity, and is no node of the run. */
  start: number;
  end: number;
  /** Where it is at `start`, if the file has positions. */
  origin?: [x: number, y: number];
  /** The length of its legs together, and their time. */
  metres: number;
  seconds: number;
  /** Its first type in SUMO. */
  type?: string;
  /** Its number in The ONE, where the file is one of The ONE's. */
  host?: string;
  /** The group that has made it, where movement is generated. */
  group?: string;
  /** Whether the file says that it is one. */
  infostation?: boolean;
}

export interface Point {
  time: number;
  x: number;
  y: number;
  /** Its height, where the trace's heights are used. */
  z?: number;
}

/** How a file was read. docs/run-folder.md describes the fields. */
export interface TraceDescription {
  format: TraceFormat | "generated";
  /** The format, in words. */
  title?: string;
  /** How many, unless the scenario names just one. */
  files?: number;
  /** Where movement is generated: the nodes of each kind. `name` is what their ids start with. */
  groups?: { name: string; count: number; model: string }[];
  /** The program that made the traffic for this run. */
  madeBy?: string;
  columns: Record<string, string> | null;
  units: { position: string | null; time: string };
  nodes: number;
  start: number;
  end: number;
  /** What the file calls time 0, where its times were shifted. */
  origin: string | null;
  /** In metres. Null for a file of contacts, as is `speed`. */
  extent: Extent | null;
  /** The same in longitude and latitude, where the file is in degrees. */
  degrees: Extent | null;
  speed: { mean: number; max: number } | null;
  warnings: string[];
}

/** What a format's reader finds. */
export interface Findings extends Omit<TraceDescription, "format" | "nodes" | "start" | "end" | "warnings"> {
  nodes: TraceNode[];
  /** Either straight moves, as [start, node, end, x0, y0, x1, y1], and with heights z0 and z1, where a node is an index into `nodes`... */
  legs?: Spool;
  /** ...or contacts, as [open, a, b, close]. */
  contacts?: Spool;
  /** From the file's degrees, if it is in degrees. */
  project?: Projection;
  /** From degrees, for a trace in metres whose place on the Earth is known. */
  fromDegrees?: Projection;
  /** Whether its legs have heights that differ. */
  hasHeights?: boolean;
}

export interface Trace
  extends Pick<Findings, "nodes" | "legs" | "contacts" | "project" | "fromDegrees" | "hasHeights"> {
  description: TraceDescription;
  /** Frees its temporary files. */
  release(): void;
}
