import { InputError, Interrupted, RunError } from "../../src/base/errors.js";
import { suggestion } from "../../src/base/suggestion.js";
import { MAIN_RADIO } from "../../src/content/role.js";
import type { Mobility, TraceRecord } from "../../src/mobility/mobility.js";
import { Movement } from "../../src/mobility/movement.js";
import { Arbiter } from "../../src/radio/exclusive/arbiter.js";
import { Media, radiosAtLongestRange } from "../../src/radio/media.js";
import { OneReports } from "../../src/results/one/one-reports.js";
import { contentSummary, FORMAT, type Summary } from "../../src/results/summary.js";
import { Tally } from "../../src/results/tally/tally.js";
import type { LoadedScenario } from "../../src/scenario/loading/load.js";
import { SERVER } from "../../src/scenario/network.js";
import { under } from "../../src/scenario/problems.js";
import { programsOf, protocolsOf } from "../../src/scenario/scenario.js";
import type { ProcessUsage } from "../../src/system/process-usage.js";
import { expectationFor } from "../../src/theory/predict.js";
import type { Transport } from "../../src/wire/endpoints.js";
import type { Report, Settings } from "../../src/wire/messages.js";
import { completeSettings, runSettings } from "../../src/wire/run-settings.js";
import { Cluster, type ClusterOptions } from "../hosts/cluster.js";
import { Dispatcher } from "./dispatcher.js";
import { mostHosts } from "./host-count.js";
import { Placement, type Processes } from "./placement.js";
import { type Recorder, withReports } from "./recorder.js";
import { assertFewEnough, assertPractical, memoryWarning } from "./resource-needs.js";
import { sliceLimits } from "./slice-limits.js";
import { timeSlices } from "./time-slices.js";
import { warningsAfter, warningsBefore } from "./warnings.js";

export interface EmulationOptions
  extends Pick<Settings, "log" | "keepFiles" | "payloads" | "timeout" | "inspect" | "caller" | "captured"> {
  processes: Processes;
  /** Makes `processes` the most: fewer are started where more would not help. */
  fitted?: boolean;
  transport: Transport;
  /** Hosts to use and leave running, in place of new ones. */
  cluster?: Cluster;
  remote?: ClusterOptions["remote"];
  /** Keeps a trace from one run to the next. */
  movement?: Movement;
  signal?: AbortSignal;
  onWarning?(message: string): void;
  /** Takes the warnings that say why two runs may differ, in place of `onWarning`. */
  onUnrepeatable?(message: string): void;
  /** Called whenever a host has loaded the protocol. It may throw. */
  onHostReady?(): void;
  /** The cores that this run has to itself. Hosts use them for coding, if there are two for each. Default: 1. */
  cores?: number;
  /** How many such runs go on at once. */
  abreast?: number;
  /** Called with the share of simulated time that is done. */
  onProgress?(share: number): void;
}

/** Schedules that are sent beyond the one that the slowest host is on, so that no host waits for the next. */
const SCHEDULES_AHEAD = 3;

/** One run, from starting the hosts to the summary. Call `prepare`, then `run`, and `close` in any case. */
export class Emulation {
  readonly #loaded: LoadedScenario;
  readonly #options: EmulationOptions;
  readonly #settings: Settings;
  readonly #movement: Movement;
  readonly #cluster: Cluster;
  readonly #placement: Placement;
  readonly #dispatcher: Dispatcher;
  readonly #interrupt = (): void => this.#cluster.fail(new Interrupted("interrupted"));
  #mobility: Mobility = {
    start: 0,
    end: 0,
    infostations: 0,
    crowd: 0,
    mostVehicles: () => 0,
    ids: () => [],
    audiences: [],
    generated: [],
    warnings: [],
    events: [],
  };
  #media: Media | undefined;
  #complete = false;
  #onResult: (report: Report) => void = () => {};

  constructor(loaded: LoadedScenario, options: EmulationOptions) {
    const { scenario } = loaded;
    const { transport, timeout, processes } = options;
    assertPractical(loaded, options.payloads);
    const { settings, contents } = runSettings(scenario, options);
    this.#loaded = loaded;
    this.#options = options;
    this.#settings = settings;
    this.#movement = options.movement ?? new Movement();
    const programs = programsOf(scenario).length > 0;
    const abreast = processes === "per-node" ? Infinity : processes;
    this.#cluster = options.cluster ?? new Cluster({ transport, timeout, programs, abreast, remote: options.remote });
    this.#cluster.onReport = (host, report) => this.#hear(host, report);
    const { cores = 1 } = options;
    const placement = new Placement(processes, scenario.step);
    this.#placement = placement;
    this.#dispatcher = new Dispatcher(this.#cluster, { settings, contents, placement, cores });
  }

  get usage(): ProcessUsage[] {
    return this.#cluster.usage;
  }

  get files(): Settings["files"] {
    return this.#settings.files;
  }

  get trace(): TraceRecord | undefined {
    return this.#mobility.trace;
  }

  get map(): Mobility["map"] {
    return this.#mobility.map;
  }

  /**
   * Reads any trace or map, and starts the hosts, which check the protocol. Returns the options of each
   * protocol, with its defaults filled in.
   */
  async prepare(): Promise<Record<string, unknown>[]> {
    const { processes, fitted, signal, onWarning } = this.#options;
    this.#mobility = await this.#movement.of(this.#loaded, this.#options);
    completeSettings(this.#settings, this.#mobility);
    assertFewEnough(processes, this.#mobility);
    assertCaptured(this.#settings, this.#mobility);
    if (this.#settings.radios.some(({ hasMedium }) => hasMedium)) this.#startMedia();
    const { seed, step, radios } = this.#settings;
    const hasTurns = radios.some((air) => air.hasTurns);
    // With turns, a step has too little work to share, and each would cost the hosts a question to the orchestrator.
    const most = processes === "per-node" || (fitted && hasTurns) ? 1 : processes;
    this.#settings.hasOneHost = most === 1 && processes !== "per-node";
    if (hasTurns && !this.#settings.hasOneHost) this.#dispatcher.arbitrate(new Arbiter(seed, step));
    if (onWarning) {
      const memory = memoryWarning(this.#loaded.scenario, this.#mobility.crowd, this.#options);
      for (const warning of [...warningsBefore(this.#loaded, this.#mobility), ...memory]) onWarning(warning);
    }
    if (signal?.aborted) throw new Interrupted("interrupted");
    signal?.addEventListener("abort", this.#interrupt);
    await this.#cluster.open();
    if (fitted) await this.#dispatcher.startUseful(mostHosts(this.#mobility, radios[MAIN_RADIO].packetRate, most));
    else await this.#dispatcher.startHosts(Array(most).keys());
    return this.#dispatcher.protocols.map(({ options }) => options);
  }

  /** A run that fails or is interrupted still has a summary, of all that was finished. */
  async run(recorder: Recorder): Promise<Summary> {
    const { seed, radios, payloads } = this.#settings;
    const air = radios[MAIN_RADIO];
    const { protocols } = this.#dispatcher;
    const { scenario } = this.#loaded;
    const reports = scenario.reports && new OneReports(scenario, scenario.reports);
    const listener = reports ? withReports(recorder, reports) : recorder;
    const tally = new Tally(this.#settings, protocols, this.#mobility.infostations, listener);
    this.#onResult = (report) => record(report, this.#settings, tally, recorder);
    let ending: Pick<Summary, "status" | "error"> = { status: "complete" };
    try {
      await this.#advance(tally, recorder, reports);
      this.#media?.finish();
      tally.assertComplete();
      this.#complete = true;
    } catch (error) {
      this.#cluster.fail(error as Error);
      if (error instanceof Interrupted) ending = { status: "interrupted" };
      else if (error instanceof RunError) ending = { status: "failed", error: error.message };
      else throw error;
    } finally {
      this.#onResult = () => {};
    }
    const prediction = expectationFor(this.#loaded.scenario);
    const channel = this.#media?.totalsOf(MAIN_RADIO);
    const radio = { packetSize: air.packetSize, packetRate: air.packetRate };
    const summary: Summary = {
      format: FORMAT,
      ...ending,
      seed,
      protocol: protocols[0].name,
      payloads,
      content: contentSummary(this.#settings),
      radio,
      ...tally.close(),
      ...(channel && { channel }),
      prediction,
    };
    const writeReports = (): void => {
      for (const [file, text] of reports?.texts(summary, this.#settings.files) ?? []) recorder.report?.(file, text);
    };
    return summary.status === "complete" ? this.#checked(summary, tally, writeReports) : summary;
  }

  #startMedia(): void {
    const { seed, step, captured } = this.#settings;
    const positions = !this.trace ? "tracks" : this.trace.extent ? "legs" : "none";
    this.#media = new Media(radiosAtLongestRange(this.#loaded.scenario), step, {
      seed,
      positions,
      watched: captured,
      obstacles: this.map?.obstacles,
    });
    this.#dispatcher.serve(this.#media);
  }

  /** A run is complete only if its totals are sound, and its reports are written. */
  #checked(summary: Summary, tally: Tally, writeReports: () => void): Summary {
    try {
      tally.assertSound(summary);
      writeReports();
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      return { ...summary, status: "failed", error: error.message };
    }
    const warnings = [
      ...warningsAfter(this.#loaded.scenario, this.#mobility, summary),
      ...tally.stepWarning.warnings(summary),
    ];
    for (const warning of warnings) this.#options.onWarning?.(warning);
    return summary;
  }

  async close(): Promise<void> {
    this.#options.signal?.removeEventListener("abort", this.#interrupt);
    this.#mobility.release?.();
    if (!this.#options.movement) this.#movement.release();
    if (!this.#complete) this.#cluster.fail(new RunError("it did not start"));
    if (this.#options.cluster) this.#cluster.onReport = () => {};
    else await this.#cluster.close();
  }

  async #advance(tally: Tally, recorder: Recorder, reports?: OneReports): Promise<void> {
    const hosts = this.#options.processes === "per-node" ? "per-node" : this.#placement.hosts;
    const limits = sliceLimits(this.#settings, hosts, !this.#dispatcher.isPipelined);
    const sent: number[] = [];
    for (const slice of timeSlices(this.#mobility, this.#settings.step, limits)) {
      for (const plan of slice.nodes) recorder.node?.(plan);
      reports?.addNodes(slice.nodes.filter(({ kind }) => kind !== "server"));
      for (const leg of slice.legs) recorder.leg?.(leg);
      await this.#dispatcher.admit(slice);
      tally.expect(slice.nodes, this.#dispatcher.dispatch(slice));
      sent.push(slice.until);
      const awaited = slice.last ? slice.until : sent.length > SCHEDULES_AHEAD ? (sent.shift() as number) : -Infinity;
      await this.#cluster.until(() => this.#dispatcher.reached >= awaited);
    }
  }

  #hear(host: number, report: Report): void {
    if (report.type === "refused")
      throw this.#loaded.refuse(under(protocolsOf(this.#loaded.scenario)[report.protocol].path, report.problems));
    if (report.type === "ready") this.#options.onHostReady?.();
    if (report.type === "warning") {
      const { onWarning, onUnrepeatable = onWarning } = this.#options;
      (report.unrepeatable ? onUnrepeatable : onWarning)?.(report.message);
    }
    this.#dispatcher.hear(host, report);
    this.#onResult(report);
    if (report.type !== "alive") return;
    const { start, end } = this.#mobility;
    this.#options.onProgress?.(
      report.time === null ? 0 : Math.min(1, Math.max(0, (report.time - start) / (end - start))),
    );
  }
}

function assertCaptured({ captured, radios }: Settings, mobility: Mobility): void {
  const wanted = captured ?? [];
  const ids = wanted.length > 0 ? mobility.ids() : [];
  if (radios.some(({ isWired }) => isWired)) ids.push(SERVER);
  const unknown = wanted.find((id) => !ids.includes(id));
  if (unknown !== undefined)
    throw new InputError(`--pcap ${unknown}: the run has no such node. ${suggestion(unknown, ids.slice(0, 10_000))}`);
}

function record(report: Report, { files }: Settings, tally: Tally, recorder: Recorder): void {
  if (report.type === "file") recorder.file?.(report.id, report.bytes, files[report.file].label ?? undefined);
  if (report.type !== "results" && report.type !== "reached") return;
  for (const [id, lines] of report.logs) recorder.log?.(id, lines);
  for (const [id, bytes] of report.captures) recorder.capture?.(id, bytes);
  for (const link of report.links) tally.addLink(link);
  for (const node of report.nodes) tally.addNode(node);
  recorder.pause?.();
}

/** A run from start to end, with no folder. */
export async function emulate(
  loaded: LoadedScenario,
  options: EmulationOptions,
  recorder: Recorder = {},
): Promise<Summary> {
  const emulation = new Emulation(loaded, options);
  try {
    await emulation.prepare();
    return await emulation.run(recorder);
  } finally {
    await emulation.close();
  }
}
