import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { sep } from "node:path";
import { installedPath, VERSION } from "./installation.js";

/** The folders of the code that a run executes. */
const FOLDERS = ["dist", "python"];
const CODE = /\.(js|wasm|py)$/;

let known: string | undefined;

/**
 * The version, and a hash of the installed code, such as 0.2.0+3f9c01ab77e2. Results are mixed only where this is the
 * same, since any change to the code may correct a result, whether or not the version was raised.
 */
export function buildId(): string {
  if (known !== undefined) return known;
  const hash = createHash("sha256");
  for (const folder of FOLDERS.filter((name) => existsSync(installedPath(name)))) {
    const names = readdirSync(installedPath(folder), { recursive: true, encoding: "utf8" });
    for (const name of names.map((one) => one.replaceAll(sep, "/")).sort()) {
      // The benchmark is not in the package.
      if (CODE.test(name) && !name.startsWith("bench/"))
        hash.update(name).update(readFileSync(installedPath(folder, name)));
    }
  }
  known = `${VERSION}+${hash.digest("hex").slice(0, 12)}`;
  return known;
}
