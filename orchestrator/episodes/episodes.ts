// The runs that a caller in Python asks for, one after another. Each is called an episode.
import { causeOf, InputError, isExpected, RunError } from "../../src/base/errors.js";
import { Movement } from "../../src/mobility/movement.js";
import type { Summary } from "../../src/results/summary.js";
import { RowCollector, type Tables } from "../../src/results/tally/row-collector.js";
import { type LoadedScenario, loadScenario } from "../../src/scenario/loading/load.js";
import { readScenario } from "../../src/scenario/loading/source.js";
import { CALLERS_PROTOCOL, isCallers, protocolsOf } from "../../src/scenario/scenario.js";
import { KeptHost } from "../hosts/kept-host.js";
import { emulate } from "../run/emulation.js";
import { hostOptions, type RecordOptions, recordRun } from "../run/run.js";
import { type RunOptions, settled } from "../script-options.js";

export interface EpisodeRequest {
  /** The caller's working folder, from which paths start. */
  cwd: string;
  scenario?: string | object;
  options: Pick<RunOptions, "protocol" | "set" | "seed" | "payload" | "out">;
  /** If the caller makes the protocol's decisions: the address that it has bound. */
  caller?: string;
}

type Results = Tables & { summary: Summary; folder?: string };

export type EpisodeReply = { warnings: string[] } & (Results | { error: string; isBadInput: boolean });

export class Episodes {
  readonly #host = new KeptHost();
  readonly #movement = new Movement();
  readonly #signal: AbortSignal;

  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  async run(request: EpisodeRequest): Promise<EpisodeReply> {
    const warnings: string[] = [];
    try {
      const results = await this.#results(request, (warning) => warnings.push(warning));
      if (results.summary.status !== "complete") throw new RunError(results.summary.error ?? "it was interrupted");
      await this.#host.discardIfUnfit(true);
      return { ...results, warnings };
    } catch (error) {
      const text = isExpected(error) ? causeOf(error) : `twohop hit a bug of its own: ${(error as Error).stack}`;
      return { error: text, isBadInput: error instanceof InputError, warnings };
    }
  }

  async close(): Promise<void> {
    await this.#host.discard();
    this.#movement.release();
  }

  async #results(
    { cwd, scenario, options, caller }: EpisodeRequest,
    onWarning: (text: string) => void,
  ): Promise<Results> {
    process.chdir(cwd);
    const given = { ...options, ...(caller && { protocol: CALLERS_PROTOCOL }), onWarning };
    const all = { ...settled("run", given), processes: 1, signal: this.#signal };
    const loaded = loadScenario(readScenario(scenario), all.overrides);
    if (caller && !protocolsOf(loaded.scenario).some(({ protocol }) => isCallers(protocol)))
      throw new InputError("set: names another protocol, so the classes would not run. Leave out one of the two");
    if (all.out === undefined) return this.#inMemory(loaded, all, caller);
    const run = await recordRun(loaded, all, caller);
    return {
      summary: run.summary,
      folder: run.folder,
      vehicles: run.vehicles(),
      contacts: run.contacts(),
      downloads: run.downloads(),
      messages: run.messages(),
      copies: run.copies(),
    };
  }

  async #inMemory(loaded: LoadedScenario, given: RecordOptions, caller: string | undefined): Promise<Results> {
    const options = hostOptions(given);
    const rows = new RowCollector();
    const cluster = await this.#host.clusterFor(loaded.scenario, options);
    const summary = await emulate(
      loaded,
      { ...options, cluster, caller, movement: this.#movement, log: "none", keepFiles: false },
      rows,
    );
    return { summary, ...rows.tables(loaded.scenario, summary) };
  }
}
