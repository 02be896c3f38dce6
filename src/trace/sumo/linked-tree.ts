// A private tree of folders that shows the user's files through links. What is made in it is never among them.
import { lstatSync, mkdirSync, symlinkSync, unlinkSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isFile, namesIn } from "../../system/paths.js";

function unlink(link: string): void {
  if (lstatSync(link, { throwIfNoEntry: false })) unlinkSync(link);
}

export class LinkedTree {
  readonly #root: string;
  readonly #made = new Set<string>();

  constructor(root: string) {
    this.#root = root;
  }

  /** Makes the counterpart of a folder, with a link to all that the folder holds, and returns it. The folder need not exist. */
  folder(path: string): string {
    const place = join(this.#root, path.replace(/^(\w):/, "$1"));
    if (this.#made.has(path)) return place;
    if (isFile(path)) throw new Error(`${path} is a file`);
    if (path !== dirname(path)) this.folder(dirname(path));
    unlink(place);
    mkdirSync(place);
    for (const name of namesIn(path)) symlinkSync(join(path, name), join(place, name));
    this.#made.add(path);
    return place;
  }

  /** Puts a text in place of the link to a file. */
  replace(path: string, text: string): void {
    const place = join(this.folder(dirname(path)), basename(path));
    unlink(place);
    writeFileSync(place, text, { flag: "wx" });
  }
}
