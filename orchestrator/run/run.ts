import { join } from "node:path";
import { version as libzmq } from "zeromq";
import { InputError, onceEach } from "../../src/base/errors.js";
import { LIMITS } from "../../src/base/limits.js";
import { keepInputs, storedForm } from "../../src/inputs/kept-inputs.js";
import { assertVacant, makeNumberedFolder, makeVacantFolder, RUNS } from "../../src/results/folder/folders.js";
import { type Run, readRun } from "../../src/results/folder/read-run.js";
import { RunWriter } from "../../src/results/folder/run-writer.js";
import type { Execution } from "../../src/results/summary.js";
import type { LoadedScenario } from "../../src/scenario/loading/load.js";
import { programsOf, withOptions } from "../../src/scenario/scenario.js";
import { usableCores } from "../../src/system/cores.js";
import { VERSION } from "../../src/system/installation.js";
import { processUsage } from "../../src/system/process-usage.js";
import { DEFAULT_TRANSPORT, type Transport } from "../../src/wire/endpoints.js";
import { KEYS, ORCHESTRATOR_KEY, readKey } from "../../src/wire/key-files.js";
import type { LogLevel } from "../../src/wire/messages.js";
import { tcpAddress, tcpUrl } from "../../src/wire/tcp-address.js";
import type { Remote } from "../hosts/remote-hosts.js";
import { Emulation, type EmulationOptions } from "./emulation.js";
import type { Processes } from "./placement.js";
import { RunInputs } from "./run-inputs.js";

export interface HostOptions {
  /** How many host processes. Default: as many as help, up to one a core. */
  processes?: Processes;
  /** With false, packets are vectors alone: counts, ranks and times are the same, and nothing is verified. */
  payload?: boolean;
  /** Default: ipc where the system has it. */
  transport?: Transport;
  /** Seconds that a host may stay silent before the run fails. Default: 60. */
  timeout?: number;
  /** Interrupts the work when aborted. */
  signal?: AbortSignal;
  /** Called now and then with the share of the work that is done, from 0 to 1. */
  onProgress?(share: number): void;
  /** Called with what may be amiss: in the options, the inputs, the memory needed, or what the protocol does. */
  onWarning?(message: string): void;
  /** Called with news of other machines: what is waited for, and who has joined. */
  onNotice?(message: string): void;
}

export interface RecordOptions extends HostOptions {
  /** The run folder, which must be new or empty. Default: a new one under runs/. */
  out?: string;
  /** Default: links. */
  log?: LogLevel;
  /** Store what each vehicle decoded. */
  keepFiles?: boolean;
  /** Write what these nodes sent and heard as pcapng. */
  pcap?: string | string[];
  /** Waits at this address, as HOST:PORT, for `hosts` of `twohop host`, and starts none here. */
  listen?: string;
  hosts?: number;
  /** With `listen`: the orchestrator's key. Default: keys/orchestrator.key. */
  key?: string;
  /** With `listen`: seconds to wait for the hosts. Default: 600. */
  wait?: number;
  /** Runs on one host, which waits for a debugger and stops in the protocol's `vehicle`. There is then no timeout. */
  inspectBrk?: boolean;
  /** With `inspectBrk`: the port on loopback, or 0 for any. Default: 9229. */
  inspectPort?: number;
}

export const DEFAULT_WAIT = 600;

async function remoteOf(options: RecordOptions): Promise<Omit<Remote, "files" | "links"> | undefined> {
  const { listen, hosts = 0, key = join(KEYS, ORCHESTRATOR_KEY), wait = DEFAULT_WAIT, onNotice } = options;
  const strays = listen === undefined ? (["hosts", "key", "wait"] as const) : (["processes", "transport"] as const);
  const stray = strays.find((name) => options[name] !== undefined);
  if (stray) throw new InputError(`--${stray}: ${listen === undefined ? "needs" : "cannot stand beside"} --listen`);
  if (listen === undefined) return undefined;
  if (!(Number.isInteger(hosts) && hosts >= 1 && hosts <= LIMITS.processes)) {
    throw new InputError(`--listen: needs --hosts, a whole number from 1 to ${LIMITS.processes}`);
  }
  const network = { ...readKey(key, "orchestrator"), address: tcpUrl(await tcpAddress(listen, "--listen")) };
  return { network, hosts, wait, onNotice };
}

/** What `--inspect-brk` changes. */
function debugging({ scenario }: LoadedScenario, options: RecordOptions): Partial<EmulationOptions> {
  const { inspectBrk, inspectPort, processes = 1, listen } = options;
  if (!inspectBrk) {
    if (inspectPort !== undefined) throw new InputError("--inspect-port: needs --inspect-brk");
    return {};
  }
  if (programsOf(scenario).length > 0)
    throw new InputError("--inspect-brk: is for TypeScript and JavaScript. To debug a program, raise --timeout");
  if (processes !== 1 || listen !== undefined)
    throw new InputError("--inspect-brk: runs on one host here, so leave out --processes and --listen");
  const inspect = inspectPort ?? 9229;
  if (!(Number.isInteger(inspect) && (inspect === 0 || (inspect >= 1024 && inspect <= 65_535))))
    throw new InputError(`--inspect-port ${inspect}: must be 0, or from 1024 to 65535`);
  return { inspect, processes: 1, timeout: Infinity };
}

/** Checks the options, and fills in their defaults. */
export function hostOptions(options: HostOptions): Omit<EmulationOptions, "log" | "keepFiles"> {
  const { processes = Math.min(usableCores(), LIMITS.processes), timeout = 60, signal, onProgress } = options;
  if (processes !== "per-node" && !(Number.isInteger(processes) && processes >= 1 && processes <= LIMITS.processes)) {
    throw new InputError(
      `processes: must be a whole number from 1 to ${LIMITS.processes}, or per-node, but is ${processes}`,
    );
  }
  if (!(timeout >= 1)) throw new InputError(`timeout: must be at least 1 s, but is ${timeout}`);
  return {
    processes,
    payloads: options.payload ?? true,
    transport: options.transport ?? DEFAULT_TRANSPORT,
    timeout,
    signal,
    onProgress,
    // Every host and every replication would otherwise repeat the same warnings.
    onWarning: options.onWarning && onceEach(options.onWarning),
  };
}

/** Runs a scenario into a run folder. Bad input leaves no folder; a failed or interrupted run leaves a marked one. */
export async function recordRun(loaded: LoadedScenario, options: RecordOptions, caller?: string): Promise<Run> {
  const { out, log = "links", keepFiles = false } = options;
  const captured = [options.pcap ?? []].flat().map(String);
  const remote = await remoteOf(options);
  const hosts = {
    ...hostOptions(remote ? { ...options, processes: remote.hosts, transport: "tcp" } : options),
    ...debugging(loaded, options),
  };
  if (keepFiles && !hosts.payloads) throw new InputError("--keep-files needs payloads: leave out --no-payload");
  if (out !== undefined) assertVacant(out);
  const startedAt = new Date().toISOString();
  const start = performance.now();
  const own = new RunInputs(loaded, hosts);
  let emulation: Emulation | undefined;
  try {
    const sent = remote && { ...remote, ...(await own.forOtherMachines()) };
    const onHostReady = own.assertUnchanged;
    const cores = remote ? 1 : usableCores();
    const fitted = !remote && options.processes === undefined;
    emulation = new Emulation(sent?.loaded ?? loaded, {
      ...hosts,
      cores,
      fitted,
      log,
      keepFiles,
      caller,
      captured,
      remote: sent,
      onHostReady,
    });
    const filledIn = await emulation.prepare();
    const { inputs, records } = await own.settle();
    const { scenario, origins } = storedForm(withOptions(inputs.scenario, filledIn), inputs, records);
    const writer = new RunWriter(
      out === undefined ? makeNumberedFolder(RUNS, loaded.name) : makeVacantFolder(out),
      scenario,
      emulation.trace,
      captured,
      emulation.files,
    );
    if (emulation.map) writer.map(emulation.map);
    writer.keep((folder) => keepInputs(folder, inputs, records));
    const summary = await emulation.run(writer);
    const wallSeconds = (performance.now() - start) / 1000;
    const execution: Execution = {
      startedAt,
      wallSeconds,
      packetsPerSecond: summary.packets.delivered / wallSeconds,
      processes: fitted ? emulation.usage.length : hosts.processes,
      transport: hosts.transport,
      log,
      orchestrator: processUsage(),
      hosts: emulation.usage,
      origins,
      versions: {
        twohop: VERSION,
        node: process.versions.node,
        libzmq,
        platform: `${process.platform}-${process.arch}`,
      },
    };
    writer.finish(summary, execution);
    return readRun(writer.folder);
  } finally {
    await Promise.all([emulation?.close(), own.close()]);
  }
}
