import { InputError } from "../src/base/errors.js";
import { decimal } from "../src/base/numbers.js";
import { parseQuantity } from "../src/base/units.js";
import { optimize } from "../src/theory/optimize.js";
import { JSON_FLAG } from "./terminal/flags.js";
import { print, printJson } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";
import { table } from "./text/table.js";

interface Args {
  speeds: (string | number)[];
  json?: boolean;
}

function run(args: Args): void {
  const words = args.speeds.map(String);
  const velocities = words.map((word) => parseQuantity(word, "speed"));
  if (new Set(words.map((word) => Number.isNaN(Number(word.replace("−", "-"))))).size > 1)
    throw new InputError("give every speed a unit, or none");
  const optimum = optimize(velocities);
  if (args.json) {
    printJson({ velocities, ...optimum });
    return;
  }
  print([
    ...table("rr", [["speed", "share"], ...words.map((word, index) => [word, optimum.shares[index].toFixed(4)])]),
    "",
    `Vehicles bring each other ${decimal(100 * (optimum.gain - 1))}% more packets than with equal shares.`,
    ...(new Set(velocities).size < words.length
      ? ["Each speed counts as a class of its own, so two equal ones must drive in opposite directions."]
      : []),
  ]);
}

export const optimizeCommand: Command = {
  syntax: "optimize <speeds..>",
  summary: "Find the shares of velocity classes that give the most throughput",
  positionals: { speeds: { type: "string", describe: "In any order and any one unit; negative for reverse traffic" } },
  options: JSON_FLAG,
  examples: [["optimize 50 60 70 80 130", "The second row of the paper's table"]],
  run,
};
