// Paths, and the files that a path or a pattern names.
import { accessSync, constants, existsSync, readdirSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, posix, relative, sep } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { causeOf } from "../base/errors.js";

function statusOf(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    // A word that is too long for a name, or that leads through a file, names nothing.
    return undefined;
  }
}

export const isFile = (path: string): boolean => statusOf(path)?.isFile() ?? false;
export const isFolder = (path: string): boolean => statusOf(path)?.isDirectory() ?? false;

/** None, if the folder cannot be read. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** A folder is inside itself. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

export function commonFolder(folders: readonly string[]): string {
  return folders.reduce((common, folder) => {
    let wider = common;
    while (!isInside(wider, folder) && wider !== dirname(wider)) wider = dirname(wider);
    return wider;
  });
}

/** The deepest folder on the way to a file or a pattern, or the folder itself. */
export function baseFolder(path: string): string {
  return isFolder(path) || path === dirname(path) ? path : baseFolder(dirname(path));
}

/** The same on every system. */
export function slashed(path: string): string {
  return path.split(sep).join("/");
}

/** The file itself, all that a folder holds however deep, or a pattern's matches, in order. Hidden ones are left out. */
export function filesNamedBy(path: string): string[] {
  if (existsSync(path) && !isFolder(path)) return [path];
  const base = baseFolder(path);
  const pattern = base === path ? "**" : slashed(relative(base, path));
  if (!isDynamicPattern(pattern)) return [];
  return globSync([pattern, `${pattern}/**`], { cwd: base, expandDirectories: false })
    .sort()
    .map((name) => join(base, name));
}

/** Where a file of another machine stands under `root`, so that files keep their places relative to each other. */
export function mirrored(root: string, path: string): string {
  return join(root, posix.resolve("/", path.replaceAll("\\", "/").replace(/^(\w):/, "$1")));
}

/** Text for others to read, with each absolute path cut to its last name. */
export function withoutFolders(text: string): string {
  return text.replace(
    /(?<=^|[\s"'=(,[{]|file:\/\/)(?:[A-Z]:)?(?:[/\\][^\s"'/\\,:;()]+)*[/\\](?=[^\s"'/\\,:;()])/g,
    (folders) => (folders === "/dev/" ? folders : ""),
  );
}

/** Why a file cannot be taken as an input, if it cannot. */
export function whyUnusable(file: string, mostBytes: number): string | undefined {
  try {
    accessSync(file, constants.R_OK);
    const status = statSync(file);
    if (!status.isFile()) return "it is not a regular file";
    if (status.size === 0) return "it is empty";
    return status.size > mostBytes ? `it is over the limit of ${mostBytes / 2 ** 20} MiB` : undefined;
  } catch (error) {
    return causeOf(error);
  }
}
