import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { type LoadedScenario, loadScenario } from "../scenario/loading/load.js";
import { isKeys, type Override, showKeyPath, valueAt } from "../scenario/loading/overrides.js";
import type { ListedPoints, ScenarioSource } from "../scenario/loading/scenario-source.js";
import type { Axis } from "./axis.js";

export type Label = string | number | boolean;

export interface GridPoint {
  /** One an axis. A quantity is in its base unit. */
  labels: Label[];
  loaded: LoadedScenario;
}

function describe(value: unknown): string {
  if (!isKeys(value)) return typeof value === "string" ? value : JSON.stringify(value);
  const { name, command, options, ...rest } = value;
  const title = name ?? command;
  if (title === undefined) return JSON.stringify(value);
  const settings = Object.entries({ ...rest, ...(options as object) });
  return [
    ...[title].flat(),
    ...settings.map(([key, setting]) => (setting === true ? key : `${key}=${describe(setting)}`)),
  ].join(" ");
}

/** The points that the source has by itself. Most have just one, with no label. */
export function listedPointsOf(
  source: ScenarioSource,
  overrides: readonly Override[],
  axes: readonly Axis[],
): ListedPoints {
  const first = axes.map(({ path, values, origin }) => ({ path, value: values?.[0], origin }));
  return source.listedPoints?.([...overrides, ...first]) ?? { keys: [], points: [{ labels: [], source }] };
}

/**
 * Every combination of the source's own points and the axes' values, the last axis changing fastest. Each is validated
 * before any is run.
 */
export function gridOf(source: ScenarioSource, overrides: readonly Override[], axes: readonly Axis[]): GridPoint[] {
  const empty = axes.find(({ values }) => !Array.isArray(values) || values.length === 0);
  if (empty) throw new InputError(`${empty.origin}: ${showKeyPath(empty.path)} needs a list of values`);
  const { points } = listedPointsOf(source, overrides, axes);
  const size = axes.reduce((product, { values }) => product * values.length, points.length);
  if (size > LIMITS.sweepPoints)
    throw new InputError(`--vary: the grid has ${size} points, and the limit is ${LIMITS.sweepPoints}`);
  const keys = axes.map(({ path }) => showKeyPath(path));
  const twice = axes.find((_, index) => keys.indexOf(keys[index]) < index);
  if (twice) throw new InputError(`${twice.origin}: this key is varied already. Give all its values in one list`);

  const combinations = axes.reduce<Override[][]>(
    (found, { path, values, origin }) =>
      found.flatMap((others) => values.map((value) => [...others, { path, value, origin }])),
    [[]],
  );
  const pointAt = (listed: ListedPoints["points"][number], changes: readonly Override[]): GridPoint => {
    // A whole section goes first, so that it does not undo a key within it.
    const loaded = loadScenario(
      listed.source,
      [...overrides, ...changes].sort((one, other) => one.path.length - other.path.length),
    );
    const labels = changes.map(({ path, value }) => {
      const resolved = valueAt(loaded.scenario, path);
      return typeof resolved === "number" || typeof resolved === "boolean" ? resolved : describe(value);
    });
    return { labels: [...listed.labels, ...labels], loaded };
  };
  return points.flatMap((listed) => combinations.map((changes) => pointAt(listed, changes)));
}
