import { parseQuantity } from "../src/base/units.js";
import { DEFAULT_FAILURE, predictOrRefuse } from "../src/theory/predict.js";
import {
  JSON_FLAG,
  loadFrom,
  reading,
  SCENARIO,
  SCENARIO_FLAGS,
  type ScenarioFlags,
  valued,
} from "./terminal/flags.js";
import { print, printJson, warn } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";
import { predictionText } from "./text/prediction.js";

interface Args extends ScenarioFlags {
  scenario?: string;
  failure?: string;
  json?: boolean;
}

function run(args: Args): void {
  const { failure } = args;
  const probability = failure === undefined ? undefined : reading("--failure", () => parseQuantity(failure, "share"));
  const loaded = loadFrom(args);
  const prediction = predictOrRefuse(loaded, probability);
  for (const warning of loaded.warnings ?? []) warn(`Warning: ${warning}`);
  if (args.json) printJson(prediction);
  else print(predictionText(prediction));
}

export const predictCommand: Command = {
  syntax: "predict [scenario]",
  summary: "Work out the paper's formulas for a scenario",
  positionals: { scenario: SCENARIO },
  options: {
    ...SCENARIO_FLAGS,
    failure: valued("The probability of failing to decode", { defaultDescription: String(DEFAULT_FAILURE) }),
    ...JSON_FLAG,
  },
  examples: [["predict reference --set radio.window=range", "The same road, with links that last twice as long"]],
  run,
};
