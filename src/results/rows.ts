import type { Leg } from "../mobility/mobility.js";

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
  /** From the start of the ramp. */
  downloadTime: number | null;
  /** Packets received on the highway, useful or not, over the time on the highway. */
  throughput: number;
  verified: boolean;
}

export interface ContactRow {
  a: string;
  b: string;
  open: number;
  close: number;
  aToB: number;
  bToA: number;
}

/** A straight move of a node of a trace. */
export type TrackRow = { id: string } & Omit<Leg, "kind" | "node">;

export type Columns<Row> = Record<keyof Row, "text" | "number" | "boolean">;

export const VEHICLE_COLUMNS: Columns<VehicleRow> = {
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

export const CONTACT_COLUMNS: Columns<ContactRow> = {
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
