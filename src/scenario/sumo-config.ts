// The files that a SUMO configuration leads to. What its options mean is left to SUMO, which may not be installed here.
import { homedir } from "node:os";
import { dirname, isAbsolute, resolve } from "node:path";
import { SaxesParser } from "saxes";
import { isFile } from "../system/paths.js";
import { readTextFile } from "../system/text-file.js";
import type { TraceOptions } from "./scenario.js";

/** A file that is larger, once unpacked, is not searched for the names of others. */
const LONGEST_SEARCHED = 2 ** 26;
const ENTITIES: Record<string, string> = { amp: "&", quot: '"', apos: "'", lt: "<", gt: ">" };
const INCLUDED =
  /<(?:include|rerouter|variableSpeedSign|calibrator)\b[^<>]*?\b(?:href|file)\s*=\s*(["'])(?<value>[^<]*?)\1/g;
/** An earlier run may have left the files of these options, which are no inputs. */
const LIKE_AN_OUTPUT = /(output|dump|^log|-log|^summary|^tripinfo|^vehroutes|^save-state\.files|^device\.ssm\.file)$/;

export interface SumoOption {
  /** The element around it. */
  section: string;
  name: string;
  value: string;
}

export function isSumoConfig({ file, format }: TraceOptions): boolean {
  return typeof file === "string" && (format === undefined ? /\.sumo\.?cfg$/i.test(file) : format === "sumo");
}

/** Empty if the file cannot be searched. SUMO says what is wrong with it, if anything is. */
export function searchableText(file: string): string {
  try {
    return isFile(file) ? readTextFile(file, LONGEST_SEARCHED) : "";
  } catch {
    return "";
  }
}

/** The options in the text of a configuration, whose values may be attributes or text. */
export function sumoOptionsIn(text: string): SumoOption[] {
  const parser = new SaxesParser();
  const options: SumoOption[] = [];
  const open: string[] = [];
  const add = (value: string | undefined): void => {
    if (value?.trim()) options.push({ section: open.at(-2) ?? "", name: open.at(-1) ?? "", value: value.trim() });
  };
  parser.on("error", () => {});
  parser.on("opentag", ({ name, attributes }) => {
    open.push(name);
    add(attributes.value ?? attributes.v);
  });
  parser.on("text", add);
  parser.on("cdata", add);
  parser.on("closetag", () => open.pop());
  parser.write(text).close();
  return options;
}

/** What a pattern's group `value` matches in XML, outside its comments. */
export function valuesIn(text: string, pattern: RegExp): string[] {
  const matches = text.replace(/<!--.*?(-->|$)/gs, "").matchAll(pattern);
  return Array.from(matches, ({ groups }) =>
    (groups?.value ?? "").replace(/&(\w+);/g, (whole, entity) => ENTITIES[entity] ?? whole),
  );
}

/** The entries of a list of files, in which SUMO takes %20 for a space. */
export function entriesOf(value: string): string[] {
  return value.split(",").map((entry) => {
    try {
      return decodeURIComponent(entry.trim());
    } catch {
      return entry.trim();
    }
  });
}

/** With the variables of the environment, and the home folder, put in. */
const expanded = (entry: string): string =>
  entry.replace(/^~(?=\/)/, homedir()).replace(/\$\{(.+?)\}/g, (_, name) => process.env[name] ?? "");

const inputEntries = (config: string): string[] =>
  sumoOptionsIn(searchableText(config)).flatMap(({ name, value }) =>
    LIKE_AN_OUTPUT.test(name) ? [] : entriesOf(value),
  );

/** The files that a copy of the configuration's folder would not bring along, by how the configuration writes them. */
export function filesFoundElsewhere(config: string): Record<string, string> {
  const entries = inputEntries(config).filter((entry) => isAbsolute(entry) || expanded(entry) !== entry);
  const paths = entries.map((entry) => [entry, resolve(dirname(config), expanded(entry))]);
  return Object.fromEntries(paths.filter(([, path]) => isFile(path)));
}

/** Where an entry of the configuration leads. A variable may stand for several files. */
export function pathsOf(entry: string, { file, sumoFiles = {} }: TraceOptions): string[] {
  if (Object.hasOwn(sumoFiles, entry)) return [sumoFiles[entry]];
  return expanded(entry)
    .split(",")
    .map((part) => resolve(dirname(file as string), part.trim()));
}

/** The configuration, and the files that it leads SUMO to read. `pinned` are those that SUMO finds only where they are now. */
export function sumoInputs(trace: TraceOptions): { files: string[]; pinned: string[] } {
  const config = trace.file as string;
  const files = new Set([config]);
  const pinned = new Set<string>();
  for (const entry of inputEntries(config)) {
    const isPinned = !Object.hasOwn(trace.sumoFiles ?? {}, entry) && (isAbsolute(entry) || expanded(entry) !== entry);
    for (const path of pathsOf(entry, trace).filter(isFile)) {
      files.add(path);
      if (isPinned) pinned.add(path);
    }
  }
  for (const file of files) {
    for (const value of isNetwork(file) ? [] : valuesIn(searchableText(file), INCLUDED)) {
      const path = resolve(dirname(file), value.trim());
      if (!isFile(path)) continue;
      files.add(path);
      if (isAbsolute(value) || pinned.has(file)) pinned.add(path);
    }
  }
  return { files: [...files], pinned: [...pinned] };
}

/** A network is large, and names no other file. */
export const isNetwork = (file: string): boolean => /\.net\.xml(\.gz)?$/i.test(file);
