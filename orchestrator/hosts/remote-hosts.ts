import { buildId } from "../../src/system/build.js";
import type { Network } from "../../src/wire/endpoints.js";
import type { LauncherOrder, LauncherReport } from "../../src/wire/launcher-messages.js";
import type { Ending, HostProcess } from "./host-process.js";

/** A run on hosts that other machines bring. */
export interface Remote {
  network: Network;
  /** How many. */
  hosts: number;
  /** Seconds to wait for them to join. */
  wait: number;
  /** The protocol's files, which each is sent, and the links among them. */
  files: [path: string, bytes: Uint8Array][];
  links: Record<string, string>;
  onNotice?(message: string): void;
}

interface Launcher {
  machine: string;
  /** Set once it has a host. */
  onEnd?(ending: Ending): void;
}

/** The orchestrator's side of the launchers: admits them, has them start hosts, and notices when one is cut off. */
export class RemoteHosts {
  readonly #remote: Remote;
  readonly #send: (name: string, order: LauncherOrder) => Promise<void>;
  readonly #launchers = new Map<string, Launcher>();

  /** `send` rejects if the launcher is no longer connected. */
  constructor(remote: Remote, send: (name: string, order: LauncherOrder) => Promise<void>) {
    this.#remote = remote;
    this.#send = send;
  }

  get joined(): number {
    return this.#launchers.size;
  }

  hear(name: string, report: LauncherReport): void {
    if (report.type === "ended") {
      this.#launchers.get(name)?.onEnd?.(report);
      return;
    }
    const { machine, version } = report;
    const { hosts } = this.#remote;
    let refusal = this.joined < hosts ? undefined : `the run has its ${hosts} hosts already`;
    if (version !== buildId()) refusal = `the run is of twohop ${buildId()}, and the host of ${version}`;
    if (refusal === undefined) this.#launchers.set(name, { machine });
    else void this.#tell(name, { type: "end", failure: refusal });
    this.#remote.onNotice?.(
      refusal ? `Refused ${machine}: ${refusal}` : `${machine} joined (${this.joined} of ${hosts})`,
    );
  }

  ping(): void {
    for (const name of this.#launchers.keys()) void this.#tell(name, { type: "ping" });
  }

  start(host: number, timeout: number): HostProcess {
    const [name, launcher] = [...this.#launchers].find(([, { onEnd }]) => !onEnd) ?? [
      "",
      { machine: "no machine" } as Launcher,
    ];
    const ended = new Promise<Ending>((resolve) => {
      launcher.onEnd = resolve;
    });
    const { files, links, network } = this.#remote;
    void this.#tell(name, { type: "start", host, allowed: network.allowed, timeout, files, links }, launcher);
    const end = async (failure: string | null): Promise<void> => {
      await this.#tell(name, { type: "end", failure });
      this.#launchers.delete(name);
      launcher.onEnd?.({ what: "was dismissed" });
    };
    return { pid: 0, label: `on ${launcher.machine}`, ended, end };
  }

  /** Sends away those that never got a host. */
  async close(failure: string | null): Promise<void> {
    for (const [name, { onEnd }] of this.#launchers) if (!onEnd) await this.#tell(name, { type: "end", failure });
  }

  async #tell(name: string, order: LauncherOrder, launcher = this.#launchers.get(name)): Promise<void> {
    try {
      await this.#send(name, order);
    } catch {
      if (this.#launchers.delete(name) && !launcher?.onEnd) this.#remote.onNotice?.(`${launcher?.machine} left`);
      launcher?.onEnd?.({ what: "lost its connection" });
    }
  }
}
