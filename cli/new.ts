import { readFileSync } from "node:fs";
import { basename, dirname, extname, relative, resolve, sep } from "node:path";
import { InputError } from "../src/base/errors.js";
import { quoted } from "../src/base/shell-word.js";
import { createFile } from "../src/results/stored-file.js";
import { installedPath } from "../src/system/installation.js";
import { JSON_FLAG } from "./flags.js";
import { PROGRAM, print, printJson } from "./terminal.js";
import type { Command } from "./usage.js";

interface Args {
  kind: "scenario" | "protocol";
  name: string;
  json?: boolean;
}

function newScenario(name: string): { file: string; command: string } {
  const file = /\.ya?ml$/i.test(name) ? name : `${name}.yaml`;
  const schema = relative(dirname(resolve(file)), installedPath("scenarios", "schema.json")).replaceAll(sep, "/");
  const template = readFileSync(installedPath("scenarios", "starter.yaml"), "utf8");
  createFile(
    file,
    template.replace("$schema=schema.json", () => `$schema=${schema}`),
  );
  return { file, command: `${PROGRAM} run ${quoted(file)}` };
}

function newProtocol(name: string): { file: string; command: string } {
  const file = /\.m?ts$/.test(name) ? name : `${name}.ts`;
  const template = readFileSync(installedPath("examples", "starter.ts"), "utf8");
  createFile(
    file,
    template.replace('"starter"', () => JSON.stringify(basename(file, extname(file)))),
  );
  return { file, command: `${PROGRAM} run --protocol ${quoted(file)}` };
}

function run({ kind, name, json }: Args): void {
  if (name.trim() === "") throw new InputError("the name must not be empty");
  const { file, command } = kind === "scenario" ? newScenario(name) : newProtocol(name);
  if (json) printJson({ file });
  else print([`Wrote ${file}. Edit it, then:`, `  ${command}`]);
}

export const newCommand: Command = {
  syntax: "new <kind> <name>",
  summary: "Write a commented scenario or protocol to start from",
  positionals: {
    kind: { type: "string", choices: ["scenario", "protocol"], describe: "What to write" },
    name: { type: "string", describe: "The file's name; the ending may be left out" },
  },
  options: JSON_FLAG,
  examples: [
    ["new scenario mine", "Writes mine.yaml"],
    ["new protocol mine", "Writes mine.ts"],
  ],
  run,
};
