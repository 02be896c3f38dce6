// Asks the loader of protocols what it takes in with a file.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { Session } from "node:inspector";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Imports } from "../../../src/inputs/inputs.js";
import { followLinks, type Links } from "../../../src/inputs/links.js";
import { installedPath } from "../../../src/system/installation.js";
import { isFile, isInside } from "../../../src/system/paths.js";
import { createLoader } from "./load-protocol.js";

const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["'`]([^"'`\n]+)["'`]/g;

const pathOf = (name: string): string => (name.startsWith("file:") ? fileURLToPath(name) : name);

function foldersAbove(file: string): string[] {
  return dirname(file) === file ? [] : [dirname(file), ...foldersAbove(dirname(file))];
}

/** Every file that is compiled or parsed as the entry loads. One that fails to load is refused by its host. */
async function loadedBy(entry: string): Promise<string[]> {
  const loader = await createLoader();
  // The loader's own compiler is no import of the protocol's.
  loader.transform({ source: "export {}", filename: "empty.ts" });
  const before = new Set(Object.keys(loader.cache));
  const compiled: string[] = [];
  const session = new Session();
  session.connect();
  session.post("Debugger.enable");
  session.on("Debugger.scriptParsed", ({ params }) => compiled.push(params.url));
  await loader.import(entry).catch(() => {});
  session.disconnect();
  return [...compiled.map(pathOf), ...Object.keys(loader.cache)].filter(
    (path) => isAbsolute(path) && !before.has(path),
  );
}

/** What a file asks for by name, as the loader finds it. That covers an import which only a hook would make. */
async function askedBy(file: string, links: Links): Promise<{ path: string; absolute: boolean }[]> {
  if (!/\.[cm]?[jt]sx?$/.test(file)) return [];
  const loader = await createLoader(file);
  return [...readFileSync(file, "utf8").matchAll(SPECIFIER)].flatMap(([, specifier]) => {
    const relative = specifier.startsWith(".");
    const absolute = isAbsolute(specifier) || specifier.startsWith("file:");
    const found = /^twohop\b/.test(specifier) ? undefined : loader.esmResolve(specifier, { try: true });
    if (found === undefined || !isFile(pathOf(found))) return [];
    const written = resolve(dirname(file), specifier);
    const name = /^(@[^/]+\/)?[^/]*/.exec(specifier)?.[0] as string;
    const ways = relative
      ? [dirname(written), written, join(dirname(written), basename(pathOf(found)))]
      : foldersAbove(file).map((folder) => join(folder, "node_modules", name));
    for (const way of absolute ? [] : ways.filter((one) => existsSync(one))) followLinks(way, links);
    return relative || absolute || name.startsWith("#") ? { path: realpathSync(pathOf(found)), absolute } : [];
  });
}

/** The package.json that says where an import of this file, or from it, leads. */
function manifestsOf(file: string, entry: string): string[] {
  const manifests = foldersAbove(file)
    .map((folder) => join(folder, "package.json"))
    .filter(isFile);
  const installed = /^.*node_modules[/\\]/.exec(file)?.[0];
  if (installed) return manifests.filter((path) => isInside(installed, path));
  const matters = (path: string): boolean =>
    !isInside(dirname(path), entry) || /"imports"\s*:/.test(readFileSync(path, "utf8"));
  return manifests.slice(0, 1).filter(matters);
}

export async function importsOf(entry: string): Promise<Imports> {
  const files = new Set([entry]);
  const pinned = new Set<string>();
  const links = {} as Links;
  const followed = new Set<string>();
  const follow = async (): Promise<void> => {
    for (const file of files) {
      if (followed.has(file)) continue;
      followed.add(file);
      for (const { path, absolute } of await askedBy(file, links)) {
        // Of a package, what loads is enough: it may name much that it never uses.
        if (file.includes("node_modules")) continue;
        files.add(path);
        if ((absolute || pinned.has(file)) && path !== entry) pinned.add(path);
      }
    }
  };
  await follow();
  const own = (path: string): boolean =>
    isInside(installedPath("dist"), path) || /node_modules[/\\]jiti[/\\]/.test(path);
  for (const path of (await loadedBy(entry)).filter((one) => isFile(one) && !own(one)).sort())
    files.add(realpathSync(path));
  await follow();
  for (const file of [...files].filter((one) => !pinned.has(one)))
    for (const path of manifestsOf(file, entry)) files.add(path);
  return { files: [...files], links, pinned: [...pinned] };
}
