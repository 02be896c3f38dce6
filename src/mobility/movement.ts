import { type Breathe, breatheFor, type Watch } from "../base/breathe.js";
import { InputError } from "../base/errors.js";
import type { Frame } from "../map/geometry/place.js";
import { overlap } from "../map/geometry/plane.js";
import { MAP_FILE_KEYS } from "../map/map-keys.js";
import type { TownMap } from "../map/town-map.js";
import { hasSignalModel } from "../scenario/channel-rules.js";
import { addresseesOf } from "../scenario/files/content.js";
import { fileListOf } from "../scenario/files/file-list.js";
import type { LoadedScenario } from "../scenario/loading/load.js";
import { hasHosts, hostsOf } from "../scenario/populations.js";
import {
  type GeneratedScenario,
  heedsBuildings,
  isHighway,
  isTraced,
  radiosOf,
  type Scenario,
  type TraceOptions,
  type TraceScenario,
} from "../scenario/scenario.js";
import { isSumoConfig, sumoInputs } from "../scenario/sumo-config.js";
import { stampOf } from "../system/file-stamp.js";
import { filesNamedBy } from "../system/paths.js";
import { parametersFileOf } from "../trace/reading/files.js";
import type { Messages } from "../trace/reading/reading.js";
import type { Trace } from "../trace/reading/trace.js";
import { highway } from "./highway.js";
import type { Mobility } from "./mobility.js";
import { withHosts } from "./trace-hosts.js";
import { traced } from "./traced.js";

function messagesOf(scenario: Scenario): Messages | undefined {
  const list = fileListOf(scenario);
  if (!list?.isEvents) return undefined;
  const hosts = new Set(list.files.flatMap(({ source = [], for: to }) => [...source, ...(addresseesOf(to).for ?? [])]));
  return { first: list.files.reduce((least, { at = Infinity }) => Math.min(least, at), Infinity), hosts: [...hosts] };
}

/** Every file that reading the trace depends on. */
function filesOfTrace(trace: TraceOptions): string[] {
  if (isSumoConfig(trace)) return sumoInputs(trace).files;
  const files = [trace.file].flat().flatMap(filesNamedBy);
  return [...files, ...files.flatMap((path) => parametersFileOf(path) ?? []), ...[trace.activity ?? []].flat()];
}

/** A map is easily taken for a trace, and a trace's reader would only say what it lacks. */
async function explainTraceError(
  error: unknown,
  { traffic: { trace } }: TraceScenario,
  refuse: LoadedScenario["refuse"],
): Promise<never> {
  const { isMapFile } = await import("../map/formats/map-formats.js");
  if (!(error instanceof InputError) || typeof trace.file !== "string" || !(await isMapFile(trace.file))) throw error;
  const message = `${trace.file} is a map, and has no movement. Name it in map.roads, and leave out traffic.trace`;
  throw refuse([{ path: ["traffic", "trace"], message }]);
}

/** What has no positions, in words. */
const contactsName = ({ description }: Trace): string =>
  description.groups ? description.groups[0].model : "a file of contacts";

/** About keys that mean nothing for this kind of movement, and about a map that does not fit it. */
function misfitWarnings({ scenario, isSet }: LoadedScenario, trace: Trace, map: TownMap | undefined): string[] {
  const { radio, road, groups = {} } = scenario;
  const { extent } = trace.description;
  const hasOwnRanges = road.infostationRanges || Object.values(groups).some(({ range }) => range);
  const warnings = [
    trace.hasHeights &&
      hasSignalModel(radio) &&
      `Heights decide which nodes are linked, but ${radio.channel}'s signals travel horizontal distances`,
    trace.contacts && isSet?.(["radio", "range"]) && `radio.range has no effect on ${contactsName(trace)}`,
    trace.contacts && hasOwnRanges && `The range of a group or an infostation has no effect on ${contactsName(trace)}`,
    trace.contacts && map && `The map has no effect on ${contactsName(trace)}`,
    extent &&
      (map?.description.roads || map?.description.field) &&
      !overlap(extent, map.description.extent) &&
      "No vehicle is ever on the map. Check that both have the same coordinates",
  ];
  return warnings.filter((warning) => typeof warning === "string");
}

/** Gives each scenario its movement. It keeps the last trace and the last map, which a sweep's replications share. */
export class Movement {
  #trace: { key: string; value: Trace } | undefined;
  #map: { key: string; value: TownMap } | undefined;

  /** The result is good until the next call, or `release`. */
  async of(loaded: LoadedScenario, watch: Watch): Promise<Mobility> {
    const { scenario, refuse } = loaded;
    if (isHighway(scenario)) return highway(scenario, refuse);
    const breathe = breatheFor(watch);
    const { trace, map } = isTraced(scenario)
      ? await this.#read({ ...loaded, scenario }, breathe).catch((error) => explainTraceError(error, scenario, refuse))
      : await this.#generate(scenario, refuse, breathe);
    const { radio } = scenario;
    if (trace.contacts && hasSignalModel(radio) && radio.propagation !== "disc")
      throw refuse([{ path: ["radio", "propagation"], message: `${contactsName(trace)} has no distances. Use disc` }]);
    if (trace.contacts && heedsBuildings(radio)) {
      const path = scenario.map?.buildings === undefined ? ["radio", "buildings"] : ["map", "buildings"];
      throw refuse([
        { path, message: `${contactsName(trace)} has no positions, so no building can stand between its nodes` },
      ]);
    }
    if (trace.contacts && scenario.radios)
      throw refuse([{ path: ["radios"], message: `${contactsName(trace)} has links on the main radio alone` }]);
    const mobility = await traced(trace, scenario, refuse, breathe, trace.legs && map);
    mobility.trace?.warnings.unshift(...misfitWarnings(loaded, trace, map));
    return mobility;
  }

  release(): void {
    this.#trace?.value.release();
    this.#trace = undefined;
  }

  async #read(
    loaded: LoadedScenario & { scenario: TraceScenario },
    breathe: Breathe,
  ): Promise<{ trace: Trace; map?: TownMap }> {
    const { scenario } = loaded;
    const hostsStayUntil = hasHosts(scenario) ? scenario.duration : undefined;
    const { seed, traffic } = scenario;
    const messages = messagesOf(scenario);
    const key = JSON.stringify([
      traffic.trace,
      filesOfTrace(traffic.trace).map(stampOf),
      isSumoConfig(traffic.trace) && seed,
      messages,
      hostsStayUntil && [hostsStayUntil, hostsOf(scenario)],
    ]);
    if (this.#trace?.key !== key) {
      this.release();
      // The parsers take a while to load, which a run on a highway is spared.
      const { readTrace } = await import("../trace/read-trace.js");
      const read = await readTrace(traffic.trace, { breathe, seed, messages, hostsStayUntil });
      this.#trace = {
        key,
        value: hostsStayUntil ? await withHosts(read, loaded, breathe).finally(read.release) : read,
      };
    }
    const trace = this.#trace.value;
    const { project, fromDegrees } = trace;
    const frame = trace.legs && { project, fromDegrees };
    return { trace, map: await this.#mapOf(scenario, breathe, frame, key) };
  }

  async #generate(
    scenario: GeneratedScenario,
    refuse: LoadedScenario["refuse"],
    breathe: Breathe,
  ): Promise<{ trace: Trace; map?: TownMap }> {
    this.release();
    const map = await this.#mapOf(scenario, breathe);
    const { generate } = await import("./generated/generate.js");
    this.#trace = { key: "", value: await generate({ scenario, refuse, breathe }, map) };
    return { trace: this.#trace.value, map };
  }

  /** Beside a trace, the map is given in the metres of that trace, which `traceKey` stands for. */
  async #mapOf(
    scenario: TraceScenario | GeneratedScenario,
    breathe: Breathe,
    frame?: Frame,
    traceKey?: string,
  ): Promise<TownMap | undefined> {
    const { map: options } = scenario;
    if (!options) return undefined;
    const needsBuildings = radiosOf(scenario).some(heedsBuildings);
    const stamps = MAP_FILE_KEYS.flatMap((files) => options[files] ?? []).map(stampOf);
    const key = JSON.stringify([options, stamps, traceKey, options.grid && needsBuildings]);
    if (this.#map?.key !== key) {
      const { TownMap } = await import("../map/town-map.js");
      this.#map = { key, value: await TownMap.read(options, breathe, frame, needsBuildings) };
    }
    return this.#map.value;
  }
}
