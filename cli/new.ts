import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, extname, join, relative, resolve, sep } from "node:path";
import { stringify } from "yaml";
import { InputError } from "../src/base/errors.js";
import { quoted } from "../src/base/shell-word.js";
import { makeFolder } from "../src/results/folder/folders.js";
import { createFile } from "../src/results/folder/stored-file.js";
import { installedPath } from "../src/system/installation.js";
import { jsonText } from "../src/system/json-text.js";
import { newStudy } from "./new-study.js";
import { JSON_FLAG } from "./terminal/flags.js";
import { PROGRAM, print, printJson } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";

interface Args {
  kind: "scenario" | "protocol" | "study";
  name: string;
  town?: boolean;
  router?: boolean;
  json?: boolean;
}

interface Written {
  file: string;
  /** What to type next. */
  command: string;
  notes?: string[];
}

/** The town's scenario, and the files that it names, without their folder. */
const TOWN = { name: "streets", files: ["roads.wkt", "bus-line.wkt"] };

/** With `town`, the map goes into a folder that is named after the scenario. */
function newScenario(name: string, town = false): Written {
  const file = /\.ya?ml$/i.test(name) ? name : `${name}.yaml`;
  const schema = relative(dirname(resolve(file)), installedPath("scenarios", "schema.json")).replaceAll(sep, "/");
  const template = readFileSync(installedPath("scenarios", `${town ? TOWN.name : "starter"}.yaml`), "utf8");
  const folder = `${basename(file, extname(file))}-map`;
  const mapFolder = join(dirname(file), folder);
  if (town && existsSync(mapFolder))
    throw new InputError(`${mapFolder}: exists already, and nothing is overwritten. Choose another name`);
  createFile(
    file,
    template
      .replace(new RegExp(`${TOWN.name}/(\\S+\\.wkt)`, "g"), (_, map) => stringify(`${folder}/${map}`).trim())
      .replace("$schema=schema.json", () => `$schema=${schema}`),
  );
  const command = `${PROGRAM} run ${quoted(file)}`;
  if (!town) return { file, command, notes: ["For a town in place of the highway, add --town."] };
  makeFolder(mapFolder);
  for (const map of TOWN.files)
    createFile(join(mapFolder, map), readFileSync(installedPath("scenarios", TOWN.name, map)));
  return { file, command: `${command} --open`, notes: [`Its map is in ${mapFolder}.`] };
}

/** Whether an editor finds the package from `folder`, as Node would. */
function findsPackage(folder: string): boolean {
  try {
    return Boolean(createRequire(join(folder, "any.js")).resolve("twohop/package.json"));
  } catch {
    return false;
  }
}

/** Tells an editor where the API is, if it would not find that. Returns what the user should know. */
function setUpEditor(file: string, isPython: boolean): string[] {
  const folder = dirname(resolve(file));
  if (!isPython && findsPackage(folder)) return [];
  const towards = (...parts: string[]): string => `./${relative(folder, installedPath(...parts)).replaceAll(sep, "/")}`;
  const paths = {
    "twohop/protocol": [towards("dist", "nodes", "api", "protocol.d.ts")],
    "twohop/protocols": [towards("dist", "nodes", "protocols", "protocols.d.ts")],
  };
  const compilerOptions = { target: "es2023", module: "preserve", strict: true, noEmit: true, paths };
  const [name, settings, needed] = isPython
    ? ["pyrightconfig.json", { extraPaths: [towards("python")] }, { extraPaths: [towards("python")] }]
    : ["tsconfig.json", { compilerOptions, include: ["*.ts", "*.mts"] }, { compilerOptions: { paths } }];
  const path = join(dirname(file), name);
  if (!existsSync(path)) {
    createFile(path, jsonText(settings));
    return [`${path} shows your editor the API.`];
  }
  const knows = readFileSync(path, "utf8").includes(isPython ? towards("python") : "twohop/protocol");
  return knows ? [] : [`For your editor to know the API, add to ${path}: ${JSON.stringify(needed)}`];
}

function newProtocol(name: string, isRouter = false): Written {
  const file = /\.(m?ts|py)$/.test(name) ? name : `${name}.ts`;
  const isPython = file.endsWith(".py");
  if (basename(file) === "twohop.py")
    throw new InputError(`${file}: would hide the module twohop. Choose another name`);
  const template = readFileSync(
    installedPath("examples", `${isRouter ? "router" : "starter"}.${isPython ? "py" : "ts"}`),
    "utf8",
  );
  createFile(
    file,
    template.replace('"starter"', () => JSON.stringify(basename(file, extname(file)))),
  );
  return {
    file,
    command: `${PROGRAM} run ${isRouter ? "messages " : ""}--protocol ${quoted(file)}`,
    notes: [...setUpEditor(file, isPython), ...(isRouter ? [] : ["For a router of whole messages, add --router."])],
  };
}

function run({ kind, name, town, router, json }: Args): void {
  if (name.trim() === "") throw new InputError("the name must not be empty");
  if (town && kind !== "scenario") throw new InputError("--town is for new scenario");
  if (router && kind !== "protocol") throw new InputError("--router is for new protocol");
  const {
    file,
    command,
    notes = [],
  } = { scenario: newScenario, protocol: newProtocol, study: newStudy }[kind](name, town || router);
  if (json) printJson({ file });
  else print([`Wrote ${file}. Edit it, then:`, `  ${command}`, ...notes]);
}

export const newCommand: Command = {
  syntax: "new <kind> <name>",
  summary: "Write a scenario, a protocol or a worked study to start from",
  positionals: {
    kind: { type: "string", choices: ["scenario", "protocol", "study"], describe: "What to write" },
    name: { type: "string", describe: "The file's name, whose ending may be left out; or the study's" },
  },
  options: {
    town: { type: "boolean", describe: "A scenario on a map of a town, and not on the highway" },
    router: { type: "boolean", describe: "A protocol that routes whole messages: Spray and Wait, to start from" },
    ...JSON_FLAG,
  },
  examples: [
    ["new scenario mine", "Writes mine.yaml"],
    ["new scenario mine --town", "Cars and buses in a small town, with its map"],
    ["new protocol mine", "Writes mine.ts"],
    ["new protocol mine.py", "The same in Python"],
    ["new protocol mine --router", "A router of messages"],
    ["new study selfish", "Or ahead, buffers, buildings, cache, codes, map, offload, paper, routers or town"],
  ],
  run,
};
