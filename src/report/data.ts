// What a report's page is given, as JSON.
import type { VehicleRow } from "../results/rows.js";
import type { Summary } from "../results/summary.js";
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
}

interface Origin {
  title: string;
  /** Things that the reader must know, such as that the run failed or that something is thinned. */
  notices: string[];
  command: string;
  scenario: string | null;
}

export interface RunData extends Origin {
  kind: "run";
  summary: Summary;
  /** The infostations' ids, then those of `vehicles`, then those of any other peers. */
  names: string[];
  place: { kind: "highway"; length: number } | { kind: "map" } | { kind: "contacts" };
  range: number;
  infostations: Move[][];
  vehicles: ReportedVehicle[];
  /** The paper's throughput at some velocities, where it applies. */
  theory: { velocity: number; throughput: number }[];
}

export interface SweepData extends Origin {
  kind: "sweep";
  sweep: Omit<Sweep, "folder">;
}

export interface ValidationData extends Origin {
  kind: "validation";
  validation: Validation;
}

export type ReportData = RunData | SweepData | ValidationData;
