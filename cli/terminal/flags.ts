// Flags that several commands share.
import { existsSync } from "node:fs";
import type { Options, PositionalOptions } from "yargs";
import type { HostOptions } from "../../orchestrator/run/run.js";
import { InputError } from "../../src/base/errors.js";
import { parseQuantity } from "../../src/base/units.js";
import { latestRun, RUNS } from "../../src/results/folder/folders.js";
import { type LoadedScenario, loadScenario } from "../../src/scenario/loading/load.js";
import { type Override, parseOverride } from "../../src/scenario/loading/overrides.js";
import {
  bundledScenarios,
  DEFAULT_SCENARIO,
  readScenario,
  type ScenarioSource,
} from "../../src/scenario/loading/source.js";
import type { Transport } from "../../src/wire/endpoints.js";
import { PROGRAM } from "./terminal.js";

export function valued(describe: string, more: Options = {}): Options {
  return { type: "string", requiresArg: true, describe, ...more };
}

export const SCENARIO: PositionalOptions = {
  type: "string",
  describe: `A YAML or JSON file, settings of The ONE, or a bundled one: ${bundledScenarios().join(", ")}. By default ${DEFAULT_SCENARIO}`,
};

export const MORE_SETTINGS: PositionalOptions = {
  type: "string",
  describe: "Further settings files of The ONE. A later file overrides an earlier one",
};

export const RUN_FLAG: Record<string, Options> = {
  run: valued("With settings of The ONE that have lists: which run, from 1", { defaultDescription: "1" }),
};

export interface SourceArgs {
  scenario?: string;
  more?: string[];
  run?: string;
}

export function sourceFrom({ scenario, more = [], run }: SourceArgs): ScenarioSource {
  const number = run === undefined ? undefined : wholeNumber("run", run);
  if (number === 0) throw new InputError("--run 0: runs count from 1");
  return readScenario(scenario === undefined ? undefined : [scenario, ...more], number);
}

export const RUN: PositionalOptions = {
  type: "string",
  describe: `A run folder; by default the latest under ${RUNS}/`,
};

export function runFolder(given: string | undefined): string {
  const folder = given === undefined || (given === "latest" && !existsSync(given)) ? latestRun() : given;
  if (folder !== undefined) return folder;
  throw new InputError(`There is no run under ${RUNS}/. Name a run folder, or make one: ${PROGRAM} run`);
}

export const JSON_FLAG: Record<string, Options> = { json: { type: "boolean", describe: "Print only JSON" } };

export interface ScenarioFlags {
  set?: string[];
  seed?: string;
  protocol?: string;
}

export const SCENARIO_FLAGS: Record<keyof ScenarioFlags, Options> = {
  set: valued("Change a scenario key, as key.path=value. May be repeated", { array: true }),
  seed: valued("Use this seed"),
  protocol: valued(
    "Use this protocol: a file, or two-hop, direct, epidemic, cartorrent, network-coding, spray-and-wait, prophet, prophet-v2, maxprop or first-contact",
  ),
};

export function overridesFrom({ set = [], seed, protocol }: ScenarioFlags): Override[] {
  return [
    ...(protocol === undefined ? [] : [{ path: ["protocol"], value: protocol, origin: `--protocol ${protocol}` }]),
    ...set.map((assignment) => parseOverride(assignment, `--set ${assignment}`)),
    ...(seed === undefined ? [] : [{ path: ["seed"], value: seed, origin: `--seed ${seed}` }]),
  ];
}

export interface HostFlags {
  processes?: string;
  payload?: boolean;
  transport?: Transport;
  timeout?: string;
}

export const HOST_FLAGS: Record<keyof HostFlags, Options> = {
  processes: valued("How many processes carry the nodes, or per-node for one each", {
    defaultDescription: "as many as make the run faster",
  }),
  payload: {
    type: "boolean",
    describe:
      "With --no-payload, packets carry no data. The run is faster and has the same counts and times, but verifies no file",
  },
  transport: valued("How hosts reach each other", { choices: ["ipc", "tcp"], defaultDescription: "ipc" }),
  timeout: valued("Fail if a host or a protocol is silent for this long", { defaultDescription: "60s" }),
};

export function wholeNumber(flag: string, text: string, otherwise = ""): number {
  if (/^\d{1,16}$/.test(text)) return Number(text);
  throw new InputError(`--${flag} ${text}: must be a whole number${otherwise}`);
}

/** Reads a flag's value, and names the flag if that fails. */
export function reading<T>(origin: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${origin}: ${error.message}`) : error;
  }
}

export function seconds(flag: string, text: string | undefined): number | undefined {
  return text === undefined ? undefined : reading(`--${flag}`, () => parseQuantity(text, "time"));
}

export function hostOptionsFrom({ processes, payload, transport, timeout }: HostFlags): HostOptions {
  return {
    processes:
      processes === undefined || processes === "per-node"
        ? processes
        : wholeNumber("processes", processes, " or per-node"),
    payload,
    transport,
    timeout: seconds("timeout", timeout),
  };
}

export function loadFrom(args: ScenarioFlags & SourceArgs): LoadedScenario {
  return loadScenario(sourceFrom(args), overridesFrom(args));
}
