import { parseValues } from "../src/study/axis.js";
import { STUDY_FLAGS, type StudyArgs, study } from "./sweep.js";
import { MORE_SETTINGS, SCENARIO, valued } from "./terminal/flags.js";
import type { Command } from "./terminal/usage.js";

const { protocol: _, ...FLAGS } = STUDY_FLAGS;

function run(args: StudyArgs & { protocols: string }): Promise<void> {
  const origin = `--protocols ${args.protocols}`;
  return study(args, { path: ["protocol"], values: parseValues(args.protocols, origin), origin });
}

export const compareCommand: Command = {
  syntax: "compare [scenario] [more..]",
  summary: "Run several protocols on the same traffic, and show how they differ",
  positionals: { scenario: SCENARIO, more: MORE_SETTINGS },
  options: {
    protocols: valued(
      "The protocols, with commas between. Each is a name, a file or {name, options}. The first is the baseline",
      {
        demandOption: true,
      },
    ),
    ...FLAGS,
  },
  examples: [["compare mine.yaml --protocols two-hop,epidemic,./mine.ts", "Two built-ins, and your own"]],
  run,
};
