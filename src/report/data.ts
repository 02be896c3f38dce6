// What a report's page is given, as JSON.

import type { Extent, Point } from "../map/geometry/plane.js";
import type { MessageRow, VehicleRow } from "../results/rows.js";
import type { Summary } from "../results/summary.js";
import type { TimeSteps } from "../results/time-steps.js";
import type { Sweep } from "../study/sweep-folder.js";
import type { Validation } from "../validation/topics.js";

/** A straight move. Where the next one does not start as this ends, the node is away in between. */
export type Move = [start: number, end: number, x0: number, y0: number, x1: number, y1: number];

/** A link as one vehicle logged it. The peer is an index into `RunData.names`. */
export type LinkRecord = [
  peer: number,
  open: number,
  close: number,
  received: number,
  innovative: number,
  sent: number,
  starved: number,
  lost: number,
  rank: number,
];

export interface ReportedVehicle extends Omit<VehicleRow, "id"> {
  /** When it came into being: on a highway, at the start of its ramp. */
  start: number;
  /** When its rank reached each tenth of K, as far as it came. */
  tenths: number[];
  /** On a trace with positions. */
  moves?: Move[];
  /** Left out where a large run is thinned. */
  links?: LinkRecord[];
  notes?: [time: number, text: string][];
  /** The cells of its files or requests, under `RunData.downloadHeader`. Left out where a large run is thinned. */
  downloads?: string[][];
}

export interface ReportedMessage extends Omit<MessageRow, "path"> {
  /** The nodes on its path, as indices into `RunData.names`, and when each got it. Without a path, its source alone. */
  stops: [node: number, time: number][];
  whyNot: string[];
}

/** A measured vehicle that did not get all that it wants, or not in time. */
export interface Unfinished {
  id: string;
  rank: number;
  blocks: number;
  causes: string[];
  files: { file: string; rank: number; blocks: number; cause: string }[];
}

/** What the nodes of a run move over, where the scenario says so. */
export interface Ground {
  roads: Point[][];
  /** The rings of each building. */
  buildings: Point[][][];
  field: Extent | null;
  credit: string | null;
}

interface Origin {
  title: string;
  /** Things that the reader must know, such as that the run failed or that something is thinned. */
  notices: string[];
  command: string;
  /** What the command needs besides the scenario, in sentences. */
  needs?: string[];
  scenario: string | null;
}

export interface RunData extends Origin {
  kind: "run";
  summary: Summary;
  /** The infostations' ids, then those of `vehicles`, then those of any other peers. */
  names: string[];
  place: { kind: "highway"; length: number } | { kind: "map"; ground?: Ground } | { kind: "contacts" };
  range: number;
  /** Where infostations have their own. */
  ranges?: number[];
  /** The first of them, and how many there are. */
  unfinished: { listed: Unfinished[]; total: number };
  downloadHeader: string[];
  /** Of the measured downloads or requests, where the run lists them. */
  downloadTimes?: TimeSteps;
  messages?: {
    listed: ReportedMessage[];
    neverMade: { id: string; cause: string }[];
    latencies: TimeSteps;
    /** How many of the measured messages had been made and delivered by each time. */
    overTime: [time: number, made: number, delivered: number][];
  };
  infostations: Move[][];
  vehicles: ReportedVehicle[];
  /** The paper's throughput at some velocities, where it applies. */
  theory: { velocity: number; throughput: number }[];
}

/** A varied key, as a reader would call it. A value times `scale` is in `unit`. */
export interface Wording {
  title: string;
  unit: string;
  scale: number;
}

/** What a report adds to a point of a sweep. */
export interface PointExtras {
  /** For each key: the point's value, as a legend says it. */
  words: string[];
  /** Vehicles a kilometre, where arrivals are Poisson. */
  density: number | null;
  /** Steps of the share of downloads that are done by each time. Null where their rows are missing. */
  distribution: [seconds: number, share: number][] | null;
}

export interface SweepData extends Origin {
  kind: "sweep";
  hasOnlyMessages: boolean;
  /** For each key, and for each point. */
  wordings: Wording[];
  extras: PointExtras[];
  sweep: Omit<Sweep, "folder">;
}

export interface ValidationData extends Origin {
  kind: "validation";
  validation: Validation;
}

export type ReportData = RunData | SweepData | ValidationData;
