// The settings of one run of The ONE, with its rules for lists, groups, numbers and paths.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../../base/errors.js";
import { counted } from "../../base/numbers.js";
import { shown } from "../../table/source.js";
import { BYTES_IN } from "../files/one-events.js";
import type { Property } from "./properties.js";
import type { SettingsFiles } from "./settings-files.js";

const NUMBER = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)[dDfF]?$/;

/** Java trims every character up to the space. */
const trimmed = (text: string): string => text.replace(/^[\0- ]+/, "").replace(/(?<![\0- ])[\0- ]+$/, "");

/** The items of a list such as `[a;b]`, of which each run takes one. Any other value is its own only item. */
export function itemsOf({ value }: Property): string[] {
  const text = trimmed(value);
  if (!/^\[.+\]$/s.test(text)) return [text];
  const items = text.slice(1, -1).split(";");
  while (items.length > 1 && items.at(-1) === "") items.pop();
  return items.map(trimmed);
}

/** NaN if it is no number. Before a suffix such as `k`, The ONE passes over all but digits and points. */
export function numberIn(text: string): number {
  const [suffix] = /(?:[kMG]iB|[kMG])$/.exec(text) ?? [""];
  const digits = NUMBER.exec(suffix === "" ? text : text.replace(/[^\d.]/g, ""))?.[1];
  return Number((Number(digits) * BYTES_IN[suffix]).toPrecision(15));
}

/** The value that one key has in this run. */
export class Setting {
  readonly key: string;
  readonly text: string;
  readonly place: string;
  readonly #property: Property;
  readonly #folders: readonly string[];

  constructor(property: Property, text: string, folders: readonly string[]) {
    this.key = property.key;
    this.text = text;
    this.place = property.place;
    this.#property = property;
    this.#folders = folders;
  }

  /** A line for an error or a warning. */
  remark(cause: string): string {
    return `${this.place}: ${this.key}: ${cause}`;
  }

  refuse(cause: string): InputError {
    return new InputError(this.remark(cause));
  }

  /** The numbers between its commas. There must be one of those `counts` of them, if any are given. */
  numbers(...counts: number[]): number[] {
    const numbers = this.text
      .replace(/,$/, "")
      .split(",")
      .map((part) => numberIn(trimmed(part)));
    const hint = this.text.includes("#") ? ". A comment needs a line of its own" : "";
    if (!numbers.every(Number.isFinite))
      throw this.refuse(`${shown(this.text)} is not a number, or a list of them${hint}`);
    if (counts.length > 0 && !counts.includes(numbers.length))
      throw this.refuse(`has ${counted(numbers.length, "number")}, and must have ${counts.join(" or ")}`);
    return numbers;
  }

  get number(): number {
    return this.numbers(1)[0];
  }

  get count(): number {
    const { number } = this;
    if (Number.isInteger(number) && number >= 0) return number;
    throw this.refuse(`must be a whole number from 0, but is ${this.text}`);
  }

  get isTrue(): boolean {
    if (/^(true|1|false|0)$/i.test(this.text)) return /^(true|1)$/i.test(this.text);
    throw this.refuse(`must be true or false, but is ${shown(this.text)}`);
  }

  /** The absolute path of the file that it names. */
  get file(): string {
    const paths = this.#folders.map((folder) => resolve(folder, this.text.replaceAll("\\", "/")));
    const found = paths.find((path) => existsSync(path));
    if (found !== undefined) return found;
    const hasLoneBackslash = this.#property.written.replaceAll("\\\\", "").includes("\\");
    const hint = hasLoneBackslash ? ". Java takes a single backslash for an escape, so write / or \\\\" : "";
    throw this.refuse(`there is no file ${JSON.stringify(this.text)}${hint}`);
  }
}

export class Settings {
  readonly files: SettingsFiles;
  /** The keys that have been asked for, and those of them that gave the answer. */
  readonly asked = new Set<string>();
  readonly used = new Set<string>();
  /** From 0. */
  readonly #run: number;

  constructor(files: SettingsFiles, run: number) {
    this.files = files;
    this.#run = run;
  }

  /** The first of these keys that has a value which is not empty. */
  find(...keys: string[]): Setting | undefined {
    for (const key of keys) this.asked.add(key);
    for (const key of keys) {
      const property = this.files.properties.get(key);
      if (!property) continue;
      this.used.add(key);
      const items = itemsOf(property);
      const text = items[this.#run % items.length];
      if (text !== "") return new Setting(property, text, this.files.folders);
    }
    return undefined;
  }

  get(...keys: string[]): Setting {
    const setting = this.find(...keys);
    if (setting) return setting;
    const { name, hasDefaults } = this.files;
    const hint = hasDefaults ? "" : ". There is no default_settings.txt in the working folder, or beside that file";
    throw new InputError(`${name}: the setting ${keys.join(" or ")} is missing${hint}`);
  }

  /** Replaces each `%%key%%` by the value of that key. */
  filled({ text }: Setting): string {
    return text
      .split("%%")
      .map((part, index) => (index % 2 === 1 && part !== "" ? this.get(part).text : part))
      .join("");
  }
}
