// The series of a sweep's charts. Each keeps its style on the whole page.
import type { SweepData } from "../../data.js";
import { type Key, seriesKey } from "../chart.js";
import type { Theme } from "../palette.js";
import { acrossOptions } from "./across.js";

export class Series {
  /** For each point: the name of its curve, and its value of the key that the curves run over. */
  readonly names: string[];
  readonly places: string[];
  readonly #styles: Map<string, number>;

  constructor(data: SweepData) {
    const axis = acrossOptions(data)[0]?.axis;
    this.names = data.extras.map(({ words }) => words.filter((_, key) => key !== axis).join(", ") || "measured");
    this.places = data.extras.map(({ words }) => words[axis] ?? "");
    this.#styles = new Map([...new Set([...this.names, ...this.places])].map((name, index) => [name, index]));
  }

  keyOf(name: string, theme: Theme): Key {
    return seriesKey(name, this.#styles.get(name) as number, theme);
  }
}

const BASE_UNITS: [prefixed: RegExp, base: string][] = [
  [/^[kKM]i?B$/, "B"],
  [/^[kM]b\/s$/, "b/s"],
];

/** A point's values of the varied keys, for saved data. They are in base units, and a share is in percent. */
export function keyCells(
  { sweep: { keys, points }, wordings }: SweepData,
  point: number,
): Record<string, string | number | boolean> {
  const cells = keys.map((key, axis) => {
    const value = points[point].values[key];
    return [
      key,
      typeof value === "number" && wordings[axis].unit === "%" ? Number((100 * value).toPrecision(12)) : value,
    ];
  });
  return Object.fromEntries(cells);
}

export function keyUnits({ sweep: { keys }, wordings }: SweepData): Record<string, string> {
  const units = wordings.map(({ unit }) => BASE_UNITS.find(([prefixed]) => prefixed.test(unit))?.[1] ?? unit);
  return Object.fromEntries(keys.flatMap((key, axis) => (units[axis] ? [[key, units[axis]]] : [])));
}
