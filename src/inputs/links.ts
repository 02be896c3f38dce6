// Symbolic links on the way to a protocol's files. A copy of those files needs the links too.
import { lstatSync, mkdirSync, readlinkSync, realpathSync, symlinkSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { isInside } from "../system/paths.js";

/** The real path that each link leads to, by the link's own. */
export type Links = Record<string, string>;

/** The real path of one that exists. The links on the way are added to `links`. */
export function followLinks(path: string, links: Links): string {
  if (path === dirname(path)) return path;
  const here = join(followLinks(dirname(path), links), relative(dirname(path), path));
  if (!lstatSync(here).isSymbolicLink()) return here;
  links[here] = realpathSync(resolve(dirname(here), readlinkSync(here)));
  return links[here];
}

/** Makes the links again among copies, each of which is at `place` of its original. */
export function makeLinks(links: Links, place: (path: string) => string): void {
  for (const [link, target] of Object.entries(links)) {
    if (lstatSync(place(link), { throwIfNoEntry: false })) continue;
    mkdirSync(dirname(place(link)), { recursive: true });
    symlinkSync(relative(dirname(place(link)), place(target)) || ".", place(link));
  }
}

/** Those that lead to one of the files, or to a folder that holds one. */
export function linksTo(files: readonly string[], links: Links): Links {
  return Object.fromEntries(Object.entries(links).filter(([, target]) => files.some((file) => isInside(target, file))));
}
