import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError } from "../src/base/errors.js";
import { makeFolder } from "../src/results/folder/folders.js";
import { createFile } from "../src/results/folder/stored-file.js";
import { installedPath } from "../src/system/installation.js";
import { PROGRAM } from "./terminal/terminal.js";

/** A path from a study's folder to a file elsewhere in the package. */
const OUTSIDE = /(?:\.\.\/)+[\w./-]+\w/g;

const STUDIES = installedPath("examples", "studies");

/** Copies a worked study into a folder of its name, with the files that it takes from elsewhere. */
export function newStudy(name: string): { file: string; command: string; notes: string[] } {
  const known = readdirSync(STUDIES);
  if (!known.includes(name)) throw new InputError(`there is no study "${name}". They are ${known.join(", ")}`);
  if (existsSync(name))
    throw new InputError(`${name}: exists already, and nothing is overwritten. Move it, or work in another folder`);
  const folder = join(STUDIES, name);
  const files = new Map<string, Buffer | string>();
  const bringIn = (path: string): string => {
    files.set(basename(path), readFileSync(join(folder, path)));
    return basename(path);
  };
  for (const entry of readdirSync(folder, { withFileTypes: true }).filter((one) => one.isFile())) {
    const bytes = readFileSync(join(folder, entry.name));
    files.set(entry.name, /\.(md|yaml)$/.test(entry.name) ? bytes.toString().replace(OUTSIDE, bringIn) : bytes);
  }
  makeFolder(name);
  for (const [file, content] of files) createFile(join(name, file), content);
  const [, command] = /^```sh\ntwohop (.*?)\n```/ms.exec(files.get("README.md") as string) as string[];
  return {
    file: name,
    command: `cd ${name}\n  ${PROGRAM} ${command}`,
    notes: [`${join(name, "README.md")} says what it shows.`],
  };
}
