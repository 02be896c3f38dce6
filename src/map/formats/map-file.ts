// One file of a map, as the readers of its format see it.
import type { Breathe } from "../../base/breathe.js";
import { InputError } from "../../base/errors.js";
import { Warnings } from "../../table/source.js";
import type { MapUnits } from "../geometry/place.js";

export interface MapFileContext {
  /** The scenario's `map.units`. */
  units?: MapUnits;
  breathe: Breathe;
}

export class MapFile<Context extends MapFileContext = MapFileContext> {
  readonly path: string;
  /** The scenario's key that names the file. */
  readonly key: string;
  readonly context: Context;
  /** Whether the data come from OpenStreetMap, whose licence asks for credit. */
  isFromOsm = false;
  readonly #warnings = new Warnings();

  constructor(path: string, key: string, context: Context) {
    this.path = path;
    this.key = key;
    this.context = context;
  }

  get warnings(): string[] {
    return this.#warnings.list((line) => `line ${line}`).map((warning) => `${this.path}: ${warning}`);
  }

  warn(text: string, line?: number): void {
    this.#warnings.add(text, line);
  }

  refuse(line: number | undefined, cause: string): InputError {
    return new InputError(`${this.path}${line === undefined ? "" : `:${line}`}: ${cause}`);
  }
}
