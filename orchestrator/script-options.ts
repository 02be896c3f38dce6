// The options of the package's functions, which are the commands' flags.
import { checkOptions } from "../src/base/option-names.js";
import { parseQuantity } from "../src/base/units.js";
import { type Override, overridesOf } from "../src/scenario/loading/overrides.js";
import type { HostOptions, RecordOptions } from "./run/run.js";
import type { StudyOptions } from "./study/sweep.js";

export interface ScenarioOptions {
  /** Changes to the scenario, such as `{ "radio.range": "300 m" }`. */
  set?: Record<string, unknown>;
  /** A built-in's name, a file's path, or the keys of the scenario's `protocol`. */
  protocol?: string | object;
  seed?: number;
  /** Called with what may be amiss. Default: a warning of Node's, on standard error. */
  onWarning?(message: string): void;
}

export interface ReportOptions {
  /** Write report.html too. */
  report?: boolean;
  /** Write the report, and open it in a browser. */
  open?: boolean;
}

export interface SweepOptions extends ScenarioOptions, ReportOptions, StudyOptions {
  /** The values of each key, such as `{ "traffic.rate": [0.1, 0.2] }`. */
  vary?: Record<string, unknown[]>;
  /** Makes it a comparison of these protocols with the first of them. */
  protocols?: unknown[];
}

export type RunOptions = ScenarioOptions & ReportOptions & RecordOptions;

export interface PredictOptions extends ScenarioOptions {
  /** The probability of failing to decode with the packets that are said to be needed. Default: 0.01. */
  failure?: number;
}

/** What a function returns is what `--json` prints, so that option is there to no effect. */
const SCENARIO = ["set", "protocol", "seed", "onWarning", "json"];
const WORK = [
  ...SCENARIO,
  ...["processes", "payload", "noPayload", "transport", "timeout", "out", "report", "open"],
  ...["signal", "onProgress", "onNotice"],
];
const KNOWN = {
  run: [...WORK, "log", "keepFiles", "pcap", "listen", "hosts", "key", "wait", "inspectBrk", "inspectPort"],
  sweep: [...WORK, "vary", "protocols", "replications", "shard", "queue", "fresh"],
  predict: [...SCENARIO, "failure"],
};
const CHOICES = { log: ["links", "packets"], transport: ["ipc", "tcp"] };

type Given = ScenarioOptions & Pick<HostOptions, "payload"> & { noPayload?: boolean };

/** The options in the form that the orchestrator takes, and the changes that they make to the scenario. */
export function settled<Options extends Given>(
  caller: keyof typeof KNOWN,
  given: Options,
): Options & { overrides: Override[]; onWarning(message: string): void } {
  const { set, protocol, seed, noPayload, payload = noPayload ? false : undefined } = given;
  const onWarning = checkOptions(caller, given, KNOWN[caller]);
  const options: Record<string, unknown> = { ...(given as object), payload };
  for (const name of ["timeout", "wait"]) {
    if (typeof options[name] === "string") options[name] = parseQuantity(options[name], "time");
  }
  for (const [name, choices] of Object.entries(CHOICES)) {
    if (options[name] === undefined || choices.includes(options[name] as string)) continue;
    onWarning(`${caller}(): ${name} should be ${choices.join(" or ")}, but is ${options[name]}`);
  }
  const overrides = [
    ...(protocol === undefined ? [] : [{ path: ["protocol"], value: protocol, origin: "protocol" }]),
    ...overridesOf(set),
    ...(seed === undefined ? [] : [{ path: ["seed"], value: seed, origin: "seed" }]),
  ];
  return { ...(options as Options), overrides, onWarning };
}
