#!/usr/bin/env node
import yargs from "yargs";
import { causeOf, InputError, Interrupted, isExpected, systemCode } from "../src/base/errors.js";
import { VERSION } from "../src/system/installation.js";
import { checkCommand } from "./check.js";
import { compareCommand } from "./compare.js";
import { convertCommand } from "./convert.js";
import { exportCommand } from "./export.js";
import { hostCommand } from "./host.js";
import { inspectCommand } from "./inspect.js";
import { keysCommand } from "./keys.js";
import { newCommand } from "./new.js";
import { optimizeCommand } from "./optimize.js";
import { predictCommand } from "./predict.js";
import { reportCommand } from "./report.js";
import { runCommand } from "./run.js";
import { serveCommand } from "./serve.js";
import { sweepCommand } from "./sweep.js";
import { masked, unmasked } from "./terminal/minus-words.js";
import { EXIT, PROGRAM, warn } from "./terminal/terminal.js";
import { checkUsage, described, usageError } from "./terminal/usage.js";
import { traceCommand } from "./trace.js";
import { validateCommand } from "./validate.js";
import { workerCommand } from "./worker.js";

// yargs has had this since version 17.7, and its types lag behind.
declare module "yargs" {
  interface Argv<T> {
    usageConfiguration(configuration: { "hide-types": boolean }): this;
  }
}

const COMMANDS = [
  runCommand,
  inspectCommand,
  reportCommand,
  newCommand,
  predictCommand,
  optimizeCommand,
  sweepCommand,
  compareCommand,
  checkCommand,
  validateCommand,
  traceCommand,
  exportCommand,
  convertCommand,
  workerCommand,
  hostCommand,
  keysCommand,
  serveCommand,
];

function exitCodeOf(error: unknown): number {
  if (error instanceof Interrupted) return EXIT.interrupted;
  return error instanceof InputError ? EXIT.badInput : EXIT.failed;
}

// A reader that stops early, as `| head` does, is no fault.
process.stdout.on("error", (error) => {
  if (systemCode(error) === "EPIPE") return;
  warn(`cannot write to standard output: ${causeOf(error)}`);
  process.exitCode = EXIT.failed;
});
process.stderr.on("error", () => {});

const words = process.argv.slice(2);
const parser = yargs(words.length > 0 ? masked(words) : ["--help"])
  .scriptName("twohop")
  .locale("en")
  .usage("Emulates content distribution, messages and caching among vehicles.\n\ntwohop <command> [options]")
  .parserConfiguration({ "dot-notation": false, "greedy-arrays": false, "parse-positional-numbers": false })
  .usageConfiguration({ "hide-types": true })
  .strict()
  .demandCommand(1, "Name a command")
  .version(VERSION)
  .alias("help", "h")
  .epilogue(`To start: ${PROGRAM} run`)
  .wrap(Math.min(110, process.stdout.columns || 110))
  .fail((message, error) => {
    throw error && error.name !== "YError" ? error : usageError(unmasked(message), words, COMMANDS);
  });
for (const { syntax, summary, positionals, options, examples, run } of COMMANDS) {
  parser.command(
    syntax,
    summary,
    (command) => {
      for (const [name, positional] of Object.entries(described(positionals))) command.positional(name, positional);
      const lines = examples.map(([line, meaning]) => `  # ${meaning}\n  twohop ${line}`);
      return command.options(described(options)).epilogue(["Examples:", ...lines].join("\n"));
    },
    (args) => {
      const given = Object.fromEntries(Object.entries(args).map(([name, value]) => [name, unmasked(value)]));
      return run(checkUsage(given, options));
    },
  );
}

try {
  await parser.parseAsync();
} catch (error) {
  warn(isExpected(error) ? error.message : `twohop hit a bug of its own: ${(error as Error).stack}`);
  process.exitCode = exitCodeOf(error);
}
