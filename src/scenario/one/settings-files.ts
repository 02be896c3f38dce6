// Finds and reads the files of a study for The ONE.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { encodingOf, readFileBytes } from "../../system/text-file.js";
import { type Property, readProperties } from "./properties.js";

const DEFAULTS = "default_settings.txt";
/** How Java reads the mark with which some editors start a file in UTF-8. */
const BYTE_ORDER_MARK = "\xef\xbb\xbf";

const A_SETTING = /^[ \t]*(?:[A-Z]\w*\.[\w.]+[ \t=:]|\w+\.[\w.]+[ \t]*=)/m;
const A_SCENARIO_KEY = /^["{\s]*(?:seed|duration|step|road|map|traffic|radio|content|protocol|groups)"?:/m;

export interface SettingsFiles {
  /** The first that the user named. */
  name: string;
  /** The last property of each key. */
  properties: ReadonlyMap<string, Property>;
  /** Where a relative path is looked for, in order. */
  folders: string[];
  hasDefaults: boolean;
  warnings: string[];
}

export function holdsSettings(file: string, bytes: Buffer): boolean {
  if (/\.(ya?ml|json)$/i.test(file)) return false;
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  return A_SETTING.test(text) && !A_SCENARIO_KEY.test(text);
}

/** `firstBytes` are those of the first file, which may be a pipe that cannot be read twice. */
export function readSettingsFiles(files: readonly string[], firstBytes: Buffer): SettingsFiles {
  // The ONE looks in the working folder alone. The other serves a user who names a study from elsewhere.
  const folders = [".", dirname(files[0])];
  const defaults = folders.map((folder) => join(folder, DEFAULTS)).find((path) => existsSync(path));
  const properties = new Map<string, Property>();
  const warnings: string[] = [];
  for (const file of [...(defaults === undefined ? [] : [defaults]), ...files]) {
    const bytes = file === files[0] ? firstBytes : readFileBytes(file, LIMITS.scenarioBytes);
    if (encodingOf(bytes) !== "utf-8")
      throw new InputError(`${file}: is in UTF-16, which The ONE cannot read either. Save it as UTF-8 or ANSI`);
    for (const property of readProperties(bytes, file)) {
      const { key, place } = property;
      if (key.startsWith(BYTE_ORDER_MARK) && /^\w+\./.test(key.slice(BYTE_ORDER_MARK.length)))
        warnings.push(
          `${place}: this setting is lost, as it is in The ONE, because the file starts with a byte-order mark`,
        );
      properties.set(key, property);
    }
  }
  return {
    name: files[0],
    properties,
    folders: folders.map((folder) => resolve(folder)),
    hasDefaults: defaults !== undefined,
    warnings,
  };
}
