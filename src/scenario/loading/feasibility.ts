// Refuses a valid scenario that cannot be run: its file is missing, or it is past a limit.

import { existsSync } from "node:fs";
import { LIMITS } from "../../base/limits.js";
import { count } from "../../base/numbers.js";
import { segmentsOfGrid } from "../../map/grid.js";
import { MAP_FILE_KEYS, type MapOptions } from "../../map/map-keys.js";
import { filesOf } from "../../movement/models.js";
import { filesNamedBy, isFolder, whyUnusable } from "../../system/paths.js";
import { highwaySpan, longestTrip } from "../highway-span.js";
import { populationsOf } from "../populations.js";
import type { Complain, KeyPath } from "../problems.js";
import {
  type GeneratedScenario,
  type HighwayScenario,
  isHighway,
  isProtocolFile,
  isTraced,
  type ProtocolChoice,
  protocolsOf,
  type Scenario,
  type TraceScenario,
} from "../scenario.js";
import { checkContent } from "./content-rules.js";
import { checkHosts } from "./host-rules.js";
import { checkRadios } from "./radio-rules.js";

const TOO_MANY_STEPS = `cuts the run into more than ${LIMITS.steps} steps, which is the limit. Use a longer one`;

function checkTrace({ traffic: { trace } }: TraceScenario, complain: Complain): void {
  const named = [trace.file].flat().map((path) => ({ key: "file", path }));
  for (const { key, path } of trace.activity === undefined
    ? named
    : [...named, { key: "activity", path: trace.activity }]) {
    const isMany = key === "file" && (isFolder(path) || (!existsSync(path) && /[*?[{]/.test(path)));
    const none = isFolder(path) ? "the folder holds no file" : "no file matches this pattern";
    const cause = isMany ? (filesNamedBy(path).length > 0 ? undefined : none) : whyUnusable(path, Infinity);
    // Where each vehicle has a file of its own, some of those may be empty.
    if (cause !== undefined && !(cause === "it is empty" && named.length > 1))
      complain(["traffic", "trace", key], `cannot use ${path}: ${cause}`);
  }
}

function checkFile(path: string, key: KeyPath, complain: Complain): void {
  const cause = whyUnusable(path, Infinity);
  if (cause !== undefined) complain(key, `cannot use ${path}: ${cause}`);
}

function checkMap(map: MapOptions, complain: Complain): void {
  const { roads, buildings, grid, size } = map;
  if (!(roads ?? buildings ?? grid ?? size)) complain(["map"], "needs roads, buildings, a grid or a size");
  for (const key of MAP_FILE_KEYS) {
    for (const [index, path] of [map[key] ?? []].flat().entries())
      checkFile(path, ["map", key, ...(Array.isArray(map[key]) ? [index] : [])], complain);
  }
  if (grid && segmentsOfGrid(grid) > LIMITS.roadSegments)
    complain(
      ["map", "grid"],
      `has ${count(segmentsOfGrid(grid))} road segments, and the limit is ${count(LIMITS.roadSegments)}`,
    );
  else if (grid && Math.max(grid.columns, grid.rows) * grid.block > LIMITS.metres)
    complain(["map", "grid"], `is over the limit of ${LIMITS.metres} m across`);
}

function checkGenerated(scenario: GeneratedScenario, complain: Complain): void {
  const { duration, step, measure } = scenario;
  const movements = new Map(populationsOf(scenario).map(({ movement, movementKey }) => [movement, movementKey]));
  for (const [movement, key] of movements) for (const path of filesOf(movement)) checkFile(path, key, complain);
  if (measure && measure.from >= duration)
    complain(["measure", "from"], `must be before the duration (${duration} s), but is ${measure.from} s`);
  if (duration / step > LIMITS.steps) complain(["step"], TOO_MANY_STEPS);
}

function checkTraffic(scenario: HighwayScenario, complain: Complain): void {
  const { traffic, duration, road, step } = scenario;
  const { start, end } = highwaySpan(scenario);
  const vehicles = "rate" in traffic ? traffic.rate * (duration + 2 * longestTrip(traffic, road)) : 0;
  const from = scenario.measure?.from ?? -Infinity;
  if ("rate" in traffic && from >= duration) {
    complain(
      ["measure", "from"],
      `must be before the duration (${duration} s), after which no arrival is measured, but is ${from} s`,
    );
  } else if (Math.max(-start, end) > 2 * LIMITS.seconds) {
    complain(
      ["traffic"],
      `some trip lasts beyond ${2 * LIMITS.seconds} s. Raise the lowest speed, or shorten the road`,
    );
  } else if (vehicles > LIMITS.vehicles) {
    complain(
      ["traffic", "rate"],
      `brings about ${Math.round(vehicles)} vehicles, and the limit is ${LIMITS.vehicles}. Lower it, or the duration`,
    );
  } else if ((end - start) / step > LIMITS.steps) {
    complain(["step"], TOO_MANY_STEPS);
  }
}

function checkProtocol(protocol: ProtocolChoice, key: KeyPath, complain: Complain): void {
  for (const [index, path] of protocol.files?.entries() ?? []) {
    if (filesNamedBy(path).length === 0) complain([...key, "files", index], `there is no file at ${path}`);
  }
  if ("command" in protocol) {
    if (!existsSync(protocol.folder)) complain([...key, "folder"], `there is no folder ${protocol.folder}`);
  } else if (isProtocolFile(protocol.name)) {
    const script = /\.[cm]?[jt]s$/.test(protocol.name);
    const cause =
      whyUnusable(protocol.name, LIMITS.contentBytes) ??
      (script ? undefined : "it is not .ts, .js or .py. Other languages need protocol: {command: ...}");
    if (cause !== undefined) complain(key, `cannot use ${protocol.name}: ${cause}`);
  }
}

export function checkFeasibility(scenario: Scenario, complain: Complain): void {
  for (const { protocol, path } of protocolsOf(scenario)) checkProtocol(protocol, path, complain);
  checkRadios(scenario, complain);
  checkHosts(scenario, complain);
  checkContent(scenario, complain);
  if (isHighway(scenario)) checkTraffic(scenario, complain);
  else if (isTraced(scenario)) checkTrace(scenario, complain);
  else checkGenerated(scenario, complain);
  if (!isHighway(scenario) && scenario.map) checkMap(scenario.map, complain);
}
