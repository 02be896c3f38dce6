import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { causeOf, InputError, systemCode } from "../src/errors.js";
import { installedPath } from "../src/installation.js";
import { JSON_FLAG } from "./flags.js";
import { PROGRAM, print, printJson, quoted } from "./terminal.js";
import type { Command } from "./usage.js";

interface Args {
  kind: "scenario";
  name: string;
  json?: boolean;
}

function create(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: "wx" });
  } catch (error) {
    const cause =
      systemCode(error) === "EEXIST" ? "already exists, and is left as it is" : `cannot be written: ${causeOf(error)}`;
    throw new InputError(`${file}: ${cause}`);
  }
}

function newScenario(name: string): { file: string; command: string } {
  const file = /\.ya?ml$/i.test(name) ? name : `${name}.yaml`;
  const schema = relative(dirname(resolve(file)), installedPath("scenarios", "schema.json")).replaceAll(sep, "/");
  const template = readFileSync(installedPath("scenarios", "starter.yaml"), "utf8");
  create(
    file,
    template.replace("$schema=schema.json", () => `$schema=${schema}`),
  );
  return { file, command: `${PROGRAM} run ${quoted(file)}` };
}

function run({ name, json }: Args): void {
  if (name.trim() === "") throw new InputError("the name must not be empty");
  const { file, command } = newScenario(name);
  if (json) printJson({ file });
  else print([`Wrote ${file}. Edit it, then:`, `  ${command}`]);
}

export const newCommand: Command = {
  syntax: "new <kind> <name>",
  summary: "Write a commented scenario to start from",
  positionals: {
    kind: { type: "string", choices: ["scenario"], describe: "What to write" },
    name: { type: "string", describe: "The file's name; the ending may be left out" },
  },
  options: JSON_FLAG,
  examples: [["new scenario mine", "Writes mine.yaml"]],
  run,
};
