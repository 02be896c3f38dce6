import type { KeyPath } from "../problems.js";
import type { Origins } from "../scenario-paths.js";
import type { Override } from "./overrides.js";

/** The points that a source has by itself. They are no grid: each has one label for each key. */
export interface ListedPoints {
  keys: string[];
  points: { labels: (string | number)[]; source: ScenarioSource }[];
  /** How many replications it asks for. */
  replications?: number;
}

/** A scenario as written, before validation. */
export interface ScenarioSource {
  /** What the user called it. */
  name: string;
  /** Where its relative paths start. */
  folder: string;
  data: unknown;
  isEmpty?: boolean;
  /** Whether the user named no scenario, so that a trace may take the place of its road. */
  isDefault?: boolean;
  /** Only for the scenario.yaml of a run folder. */
  origins?: Origins;
  warnings?: string[];
  /** The file, line and column of a key, or of its nearest parent that is written. */
  locate(path: KeyPath): string;
  /** Where the keys depend on the overrides: the source that has them, and the overrides that are left to make. */
  under?(overrides: readonly Override[]): { source: ScenarioSource; overrides: readonly Override[] };
  listedPoints?(overrides: readonly Override[]): ListedPoints;
}
