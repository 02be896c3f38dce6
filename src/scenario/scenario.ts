import type { Code } from "../coding/code.js";

export interface VelocityClass {
  velocity: number;
  /** A weight; the shares of all classes need not sum to 1. */
  share: number;
}

export type Speeds = { min: number; max: number; reverseShare: number } & (
  | { distribution: "uniform" }
  | { distribution: "normal"; mean: number; deviation: number }
);

export interface ListedVehicle {
  id: string;
  enter: number;
  velocity: number;
}

export type PoissonTraffic = { rate: number } & ({ classes: VelocityClass[] } | { speeds: Speeds });

export interface Road {
  length: number;
  rampSpeed: number;
  infostations: number[];
}

export type LinkWindow = "range" | "approach";

export type Radio = { range: number; window: LinkWindow; channel: "ideal" } & (
  | { packetRate: number }
  | { bitRate: number }
);

export type Content = ({ file: string } | { size: number }) & { blockSize: number; code: Code };

/** A built-in's name or a file's path; or a program, and the folder in which it starts. */
export type ProtocolChoice = ({ name: string } | { command: string | string[]; folder: string }) & {
  options: Record<string, unknown>;
};

export function isProtocolFile(name: string): boolean {
  return /[/\\]|\.\w+$/.test(name);
}

/** A valid scenario with every default filled in, in metres, seconds, bytes and bits a second. Paths are absolute. */
export interface Scenario {
  seed: number;
  duration: number;
  step: number;
  road: Road;
  traffic: PoissonTraffic | { vehicles: ListedVehicle[] };
  radio: Radio;
  content: Content;
  protocol: ProtocolChoice;
}

export type KeyPath = readonly (string | number)[];

/** Something wrong with one key of a scenario. */
export interface Problem {
  path: KeyPath;
  message: string;
}
