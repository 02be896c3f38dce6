// Ids as file names: inside their folder, legal on every system, and distinct on a disk that ignores case.
import { createHash } from "node:crypto";

/** The folder of a run's captures, and the Wireshark dissector in it. */
export const CAPTURES = "pcap";
export const DISSECTOR = "twohop.lua";

export const REPORTS = "reports";

/** The roads and the buildings of a run's map, in the metres of its tracks. */
export const ROADS = "roads.wkt";
export const BUILDINGS = "buildings.wkt";

const LONGEST = 100;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

function percent(text: string): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
}

function plainName(id: string): string {
  const name = id.replace(/[^\w.-]|^[.-]|\.$/gu, percent);
  return WINDOWS_DEVICE.test(name) ? percent(name[0]) + name.slice(1) : name;
}

function hashedName(id: string): string {
  return `${plainName(id).slice(0, LONGEST)}~${createHash("sha256").update(id).digest("hex").slice(0, 12)}`;
}

/** The name that an id gets if it is short and free, and the one that it gets otherwise. */
export function fileNamesOf(id: string): [plain: string, hashed: string] {
  return [plainName(id), hashedName(id)];
}

export class FileNames {
  /** The id that has taken each plain name, keyed by that name in lower case. */
  readonly #owners = new Map<string, string>();
  readonly #longest: number;

  /** A plain name that is longer than `longest` is cut short, and gets a hash. */
  constructor(longest = LONGEST) {
    this.#longest = longest;
  }

  /** Of ids that differ only in case, the first to ask keeps the plain name. */
  of(id: string): string {
    const plain = plainName(id);
    const key = plain.toLowerCase();
    if (!this.#owners.has(key)) this.#owners.set(key, id);
    return plain.length <= this.#longest && this.#owners.get(key) === id ? plain : hashedName(id);
  }
}
