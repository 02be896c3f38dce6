import { existsSync } from "node:fs";
import { breatheFor } from "../src/base/breathe.js";
import { isMapFile } from "../src/map/formats/map-formats.js";
import { leftOutWarning, TownMap } from "../src/map/town-map.js";
import type { TraceRecord } from "../src/mobility/mobility.js";
import { Movement } from "../src/mobility/movement.js";
import { NO_INFOSTATION } from "../src/mobility/traced.js";
import { loadScenario } from "../src/scenario/loading/load.js";
import { bundledScenarios, readScenario } from "../src/scenario/loading/source.js";
import { type GeneratedScenario, isHighway, TRACE_FORMATS } from "../src/scenario/scenario.js";
import { JSON_FLAG, overridesFrom, SCENARIO_FLAGS, valued } from "./terminal/flags.js";
import { watching } from "./terminal/progress.js";
import { print, printJson } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";
import { mapText, traceText } from "./text/trace-description.js";

interface Args {
  file: string;
  more?: string[];
  format?: string;
  activity?: string;
  set?: string[];
  json?: boolean;
}

/** Several files are the layers of one map. */
async function describeMap({ file, more = [], set, json }: Args): Promise<void> {
  const source = { ...readScenario({ map: { roads: [file, ...more] } }), locate: () => file };
  const { map: options = {} } = loadScenario(source, overridesFrom({ set })).scenario as GeneratedScenario;
  const map = await watching((watched) => TownMap.read(options, breatheFor(watched)));
  const warnings = [...map.warnings, ...leftOutWarning(map.roadsOf())];
  if (json) printJson({ map: map.description, warnings });
  else print(mapText(map.description, warnings));
}

async function run(args: Args): Promise<void> {
  const { file, more = [], format, activity, set, json } = args;
  if (format === undefined && (await isMapFile(file))) return describeMap(args);
  const isScenario = /\.(ya?ml|json)$/i.test(file) || (!existsSync(file) && bundledScenarios().includes(file));
  const source = isScenario
    ? readScenario(file)
    : { ...readScenario({ traffic: { trace: more.length > 0 ? [file, ...more] : file } }), locate: () => file };
  const flags = Object.entries({ format, activity }).flatMap(([key, value]) =>
    value === undefined ? [] : [{ path: ["traffic", "trace", key], value, origin: `--${key} ${value}` }],
  );
  const loaded = loadScenario(source, [...flags, ...overridesFrom({ set })]);
  if (isHighway(loaded.scenario))
    throw loaded.refuse([
      {
        path: ["traffic"],
        message: `has no trace and no generated movement${source.isEmpty ? ": the file is empty" : ""}`,
      },
    ]);
  const movement = new Movement();
  try {
    const mobility = await watching((watched) => movement.of(loaded, watched));
    mobility.release?.();
    const record = mobility.trace as TraceRecord;
    // A file on its own is not expected to have infostations.
    const warnings = record.warnings.filter((warning) => isScenario || warning !== NO_INFOSTATION);
    record.warnings = [...(loaded.warnings ?? []), ...warnings];
    if (json) printJson(record);
    else print(traceText(record, loaded.scenario.radio.range));
  } finally {
    movement.release();
  }
}

export const traceCommand: Command = {
  syntax: "trace <file> [more..]",
  summary: "Show how a trace or a map is read, or what movement is generated",
  positionals: {
    file: { type: "string", describe: "A trace, a folder or a pattern of them, a map, or a scenario" },
    more: { type: "string", describe: "Further files of the trace, or layers of the map" },
  },
  options: {
    format: valued("The format", { choices: TRACE_FORMATS, defaultDescription: "recognised from the content" }),
    activity: valued("For ns-2: the file that says when each node starts and stops"),
    set: SCENARIO_FLAGS.set,
    ...JSON_FLAG,
  },
  examples: [
    ["trace fcd.xml.gz", "Format, units, nodes, times, extent, speeds and warnings"],
    ["trace town.osm.pbf", "A map's extent, its roads, and how many of them are connected"],
    ["trace drives.csv --set traffic.trace.units=ft", "Try a key before it goes in a scenario"],
  ],
  run,
};
