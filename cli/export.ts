import { readRun } from "../src/results/folder/read-run.js";
import { createFile } from "../src/results/folder/stored-file.js";
import { oneEvents } from "../src/results/history/one-export.js";
import { JSON_FLAG, RUN, runFolder, valued } from "./terminal/flags.js";
import { print, printJson } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";

interface Args {
  run?: string;
  out?: string;
  json?: boolean;
}

function run({ run: folder, out, json }: Args): void {
  const lines = oneEvents(readRun(runFolder(folder)));
  if (out !== undefined) createFile(out, `${lines.join("\n")}\n`);
  if (json) printJson(out === undefined ? { lines } : { file: out });
  else print(out === undefined ? lines : [`Wrote ${out}`]);
}

export const exportCommand: Command = {
  syntax: "export [run]",
  summary: "Write a run's contacts as events for The ONE",
  positionals: { run: RUN },
  options: { out: valued("The file, which must be new", { defaultDescription: "standard output" }), ...JSON_FLAG },
  examples: [["export runs/001-highway --out contacts.txt", "traffic.trace can replay this file"]],
  run,
};
