import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { Document, isMap, isSeq, visit } from "yaml";
import { InputError } from "../src/base/errors.js";
import { quoted } from "../src/base/shell-word.js";
import { labelOf } from "../src/results/folder/folders.js";
import { createFile } from "../src/results/folder/stored-file.js";
import { loadScenario } from "../src/scenario/loading/load.js";
import { applyOverrides } from "../src/scenario/loading/overrides.js";
import {
  JSON_FLAG,
  MORE_SETTINGS,
  overridesFrom,
  RUN_FLAG,
  SCENARIO_FLAGS,
  type ScenarioFlags,
  type SourceArgs,
  sourceFrom,
  valued,
} from "./terminal/flags.js";
import { PROGRAM, print, printJson, warn } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";

interface Args extends SourceArgs, ScenarioFlags {
  scenario: string;
  out?: string;
  json?: boolean;
}

/** A list or a section whose JSON has no more characters than this is written on one line. */
const MOST_ON_A_LINE = 100;

const SECTIONS = ["seed", "duration", "step", "map", "traffic", "groups", "radio", "radios", "content", "protocol"];

/** Its paths are relative to `folder`. */
function scenarioText(keys: object, folder: string): string {
  const inOrder = { ...Object.fromEntries(SECTIONS.map((name) => [name, undefined])), ...keys };
  const fromFolder = (_: string, value: unknown): unknown =>
    typeof value === "string" && isAbsolute(value) ? relative(folder, value).replaceAll(sep, "/") : value;
  const document = new Document(JSON.parse(JSON.stringify(inOrder, fromFolder)));
  visit(document, (_, node) => {
    const isPlainList = isSeq(node) && !node.items.some(isMap);
    if (isMap(node) || isSeq(node)) node.flow = isPlainList || JSON.stringify(node).length <= MOST_ON_A_LINE;
  });
  return document.toString({ lineWidth: 120, flowCollectionPadding: false });
}

function run(args: Args): void {
  const { scenario, out = `${labelOf(scenario)}.yaml`, json } = args;
  const source = sourceFrom(args);
  const overrides = overridesFrom(args);
  const converted = source.under?.(overrides);
  if (!converted) throw new InputError(`${scenario}: has no settings of The ONE, such as Scenario.endTime = 3600`);
  for (const warning of loadScenario(source, overrides).warnings ?? []) warn(`Warning: ${warning}`);
  const keys = applyOverrides(converted.source.data, converted.overrides) as object;
  createFile(out, scenarioText(keys, dirname(resolve(out))));
  if (json) printJson({ file: out });
  else print([`Wrote ${out}. Run it: ${PROGRAM} run ${quoted(out)}`]);
}

export const convertCommand: Command = {
  syntax: "convert <scenario> [more..]",
  summary: "Write The ONE's settings as a scenario",
  positionals: { scenario: { type: "string", describe: "A settings file of The ONE" }, more: MORE_SETTINGS },
  options: {
    out: valued("The file, which must be new", { defaultDescription: "the first file's name, with .yaml" }),
    ...SCENARIO_FLAGS,
    ...RUN_FLAG,
    ...JSON_FLAG,
  },
  examples: [["convert my_settings.txt", "Writes my_settings.yaml"]],
  run,
};
