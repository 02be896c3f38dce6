import { join } from "node:path";
import { validate } from "../orchestrator/study/validate.js";
import { InputError } from "../src/base/errors.js";
import { suggestion } from "../src/base/suggestion.js";
import { assertVacant, makeNumberedFolder, makeVacantFolder } from "../src/results/folder/folders.js";
import { writeWhole } from "../src/results/folder/stored-file.js";
import { SWEEPS } from "../src/study/sweep-folder.js";
import { jsonText } from "../src/system/json-text.js";
import type { Topic } from "../src/validation/experiment.js";
import { RADIO } from "../src/validation/radio.js";
import { ROUTERS } from "../src/validation/routers.js";
import { FORMULA_TOPICS, TOPICS, VALIDATION_FILE } from "../src/validation/topics.js";
import { REPORT_FLAGS, type ReportFlags, reportIfAsked } from "./report.js";
import {
  HOST_FLAGS,
  type HostFlags,
  hostOptionsFrom,
  JSON_FLAG,
  overridesFrom,
  valued,
  wholeNumber,
} from "./terminal/flags.js";
import { watching } from "./terminal/progress.js";
import { EXIT, print, printJson } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";
import { validationText } from "./text/validation-table.js";

interface Args extends HostFlags, ReportFlags {
  quick?: boolean;
  seed?: string;
  only?: string;
  set?: string[];
  out?: string;
}

const NAMES = [...TOPICS.map(({ name }) => name), ...Object.keys(FORMULA_TOPICS)];

function topicsOf(only: string | undefined): { topics: Topic[]; formulas: string[]; radio: boolean; routers: boolean } {
  const wanted = only?.split(",") ?? NAMES;
  const known = [...NAMES, RADIO, ROUTERS];
  const unknown = wanted.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`--only ${only}: no topic is called "${unknown}". ${suggestion(unknown, known)}`);
  return {
    topics: TOPICS.filter(({ name }) => wanted.includes(name)),
    formulas: Object.keys(FORMULA_TOPICS).filter((name) => wanted.includes(name)),
    radio: wanted.includes(RADIO),
    routers: wanted.includes(ROUTERS),
  };
}

async function run(args: Args): Promise<void> {
  const { quick = false, seed = "1", only, set, out } = args;
  const request = {
    ...topicsOf(only),
    quick,
    seed: wholeNumber("seed", seed),
    overrides: overridesFrom({ set }),
    command: process.argv.slice(2),
  };
  if (out !== undefined) assertVacant(out);
  const validation = await watching((watched) => validate(request, { ...hostOptionsFrom(args), ...watched }));
  if (args.json) printJson(validation);
  else print(validationText(validation));
  if (!validation.holds) process.exitCode = EXIT.failed;
  const folder = out === undefined ? makeNumberedFolder(SWEEPS, "validation") : makeVacantFolder(out);
  writeWhole(join(folder, VALIDATION_FILE), jsonText(validation));
  if (!args.json) print([`Results are in ${folder}`]);
  await reportIfAsked(folder, args);
}

export const validateCommand: Command = {
  syntax: "validate",
  summary: "Test the paper's claims, and formulas for meetings, caches and offloading",
  positionals: {},
  options: {
    quick: { type: "boolean", describe: "Use fewer vehicles, which takes a minute or two and gives wider intervals" },
    seed: valued("Use this seed", { defaultDescription: "1" }),
    only: valued(
      `Test only these topics, with commas between: ${NAMES.join(", ")}. ` +
        `Two more run only if named: ${RADIO} compares 802.11p with ns-3, and ${ROUTERS} compares with The ONE`,
    ),
    set: valued("Change a key in what is emulated, and not in the formulas, as key.path=value", { array: true }),
    out: valued("The folder, which must be new or empty", { defaultDescription: "a new one under sweeps/" }),
    ...HOST_FLAGS,
    processes: valued("How many replications to run at once", { defaultDescription: "one a core" }),
    ...REPORT_FLAGS,
    ...JSON_FLAG,
  },
  examples: [["validate --quick --only throughput --set radio.window=range", "See the formulas fail"]],
  run,
};
