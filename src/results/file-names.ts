// Ids as file names: inside their folder, legal on every system, and distinct on a disk that ignores case.
import { createHash } from "node:crypto";

const LONGEST = 100;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

function percent(text: string): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
}

/** The name that an id gets if it is short and free, and the one that it gets otherwise. */
export function fileNamesOf(id: string): [plain: string, hashed: string] {
  let plain = id.replace(/[^\w.-]|^[.-]|\.$/gu, percent);
  if (WINDOWS_DEVICE.test(plain)) plain = percent(plain[0]) + plain.slice(1);
  return [plain, `${plain.slice(0, LONGEST)}~${createHash("sha256").update(id).digest("hex").slice(0, 12)}`];
}

export class FileNames {
  /** Who has each plain name, in lower case. */
  readonly #owners = new Map<string, string>();

  /** Of ids that differ only in case, the first to ask keeps the plain name. */
  of(id: string): string {
    const [plain, hashed] = fileNamesOf(id);
    const key = plain.toLowerCase();
    if (!this.#owners.has(key)) this.#owners.set(key, id);
    return plain.length <= LONGEST && this.#owners.get(key) === id ? plain : hashed;
  }
}
