import type { KeyPath } from "../problems.js";
import type { Setting } from "./settings.js";

type Keys = Record<string | number, unknown>;

/** A scenario as it is being made from settings. It remembers which setting each key comes from. */
export class Draft {
  readonly keys: Keys = {};
  readonly warnings: string[] = [];
  readonly #places = new Map<string, string>();

  set(path: KeyPath, value: unknown, from?: Setting): void {
    let parent = this.keys;
    for (const [depth, key] of path.slice(0, -1).entries()) {
      if (!Object.hasOwn(parent, key)) parent[key] = typeof path[depth + 1] === "number" ? [] : {};
      parent = parent[key] as Keys;
    }
    parent[path[path.length - 1]] = value;
    if (from) this.#places.set(JSON.stringify(path), `${from.place}: ${from.key}`);
  }

  /** The setting behind a key, or behind its nearest parent that has one. */
  placeOf(path: KeyPath): string | undefined {
    if (path.length === 0) return undefined;
    return this.#places.get(JSON.stringify(path)) ?? this.placeOf(path.slice(0, -1));
  }
}

const SIZE_UNITS: [bytes: number, name: string][] = [
  [1e9, "GB"],
  [1e6, "MB"],
  [1e3, "kB"],
];

/** In the largest unit of which it is a whole number. */
export function sizeText(bytes: number): string {
  const [size, unit] = SIZE_UNITS.find(([one]) => bytes > 0 && bytes % one === 0) ?? [1, "B"];
  return `${bytes / size} ${unit}`;
}

/** One value, if both bounds are the same. */
export const spanOf = <Value>([min, max = min]: readonly Value[]): Value | Value[] => (min === max ? min : [min, max]);
