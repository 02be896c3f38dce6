import { statSync } from "node:fs";
import { setImmediate as turnOfEventLoop } from "node:timers/promises";
import { Interrupted } from "../base/errors.js";
import { hasSignalModel } from "../scenario/channel-rules.js";
import { fileListOf } from "../scenario/files/file-list.js";
import type { LoadedScenario } from "../scenario/loading/load.js";
import { isTraced, type Scenario, type TraceOptions } from "../scenario/scenario.js";
import { isSumoConfig } from "../scenario/sumo-config.js";
import type { Messages, ReadingContext } from "../trace/reading/reading.js";
import type { Breathe } from "../trace/reading/spool.js";
import type { Trace } from "../trace/reading/trace.js";
import { highway } from "./highway.js";
import type { Mobility } from "./mobility.js";
import { traced } from "./traced.js";

const BREATH_MS = 100;

interface Watch {
  signal?: AbortSignal;
  onProgress?(share: number): void;
}

function messagesOf(scenario: Scenario): Messages | undefined {
  const list = fileListOf(scenario);
  if (!list?.isEvents) return undefined;
  const hosts = new Set(list.files.flatMap(({ source = [], for: addressees = [] }) => [...source, ...addressees]));
  return { first: list.files.reduce((least, { at = Infinity }) => Math.min(least, at), Infinity), hosts: [...hosts] };
}

/** Gives each scenario its movement. It keeps the last trace, which the replications of a sweep share. */
export class Movement {
  #kept: { key: string; trace: Trace } | undefined;

  /** The result is good until the next call, or `release`. */
  async of({ scenario, refuse, isSet }: LoadedScenario, { signal, onProgress }: Watch): Promise<Mobility> {
    if (!isTraced(scenario)) return highway(scenario, refuse);
    let last = performance.now();
    const breathe: Breathe = async () => {
      if (performance.now() - last < BREATH_MS) return;
      await turnOfEventLoop();
      if (signal?.aborted) throw new Interrupted("Interrupted");
      onProgress?.(0);
      last = performance.now();
    };
    const { radio } = scenario;
    const messages = messagesOf(scenario);
    const trace = await this.#read(scenario.traffic.trace, { breathe, seed: scenario.seed, messages });
    if (trace.contacts && hasSignalModel(radio) && radio.propagation !== "disc")
      throw refuse([{ path: ["radio", "propagation"], message: "a file of contacts has no distances. Use disc" }]);
    const mobility = await traced(trace, scenario, refuse, breathe);
    if (
      trace.contacts &&
      (scenario.road.infostationRanges || Object.values(scenario.groups ?? {}).some(({ range }) => range))
    )
      mobility.trace?.warnings.unshift("The range of a group or an infostation has no effect on a file of contacts");
    if (trace.contacts && isSet?.(["radio", "range"]))
      mobility.trace?.warnings.unshift("radio.range has no effect on a file of contacts");
    if (trace.hasHeights && hasSignalModel(radio))
      mobility.trace?.warnings.unshift(
        `Heights decide which nodes are linked, but ${radio.channel}'s signals travel horizontal distances`,
      );
    return mobility;
  }

  release(): void {
    this.#kept?.trace.release();
    this.#kept = undefined;
  }

  async #read(options: TraceOptions, context: ReadingContext): Promise<Trace> {
    const stamps = [options.file].flat().map((path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs);
    const key = JSON.stringify([options, stamps, isSumoConfig(options) && context.seed, context.messages]);
    if (this.#kept?.key !== key) {
      this.release();
      // The parsers take a while to load, which a run on a highway is spared.
      const { readTrace } = await import("../trace/read-trace.js");
      this.#kept = { key, trace: await readTrace(options, context) };
    }
    return this.#kept.trace;
  }
}
