import { VERSION } from "../../src/installation.js";
import type { Network } from "../../src/wire/endpoints.js";
import type { KeeperOrder, KeeperReport } from "../../src/wire/keeper-messages.js";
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

interface Keeper {
  machine: string;
  /** Set once it has a host. */
  onEnd?(ending: Ending): void;
}

/** The orchestrator's side of the keepers: admits them, has them start hosts, and notices when one is cut off. */
export class Lobby {
  readonly #remote: Remote;
  readonly #send: (name: string, order: KeeperOrder) => Promise<void>;
  readonly #keepers = new Map<string, Keeper>();

  /** `send` rejects if the keeper is no longer connected. */
  constructor(remote: Remote, send: (name: string, order: KeeperOrder) => Promise<void>) {
    this.#remote = remote;
    this.#send = send;
  }

  get joined(): number {
    return this.#keepers.size;
  }

  hear(name: string, report: KeeperReport): void {
    if (report.type === "ended") {
      this.#keepers.get(name)?.onEnd?.(report);
      return;
    }
    const { machine, version } = report;
    const { hosts } = this.#remote;
    let refusal = this.joined < hosts ? undefined : `the run has its ${hosts} hosts already`;
    if (version !== VERSION) refusal = `the run is of twohop ${VERSION}, and the host of ${version}`;
    if (refusal === undefined) this.#keepers.set(name, { machine });
    else void this.#tell(name, { type: "end", failure: refusal });
    this.#remote.onNotice?.(
      refusal ? `Refused ${machine}: ${refusal}` : `${machine} joined (${this.joined} of ${hosts})`,
    );
  }

  ping(): void {
    for (const name of this.#keepers.keys()) void this.#tell(name, { type: "ping" });
  }

  start(host: number, timeout: number): HostProcess {
    const [name, keeper] = [...this.#keepers].find(([, { onEnd }]) => !onEnd) ?? [
      "",
      { machine: "no machine" } as Keeper,
    ];
    const ended = new Promise<Ending>((resolve) => {
      keeper.onEnd = resolve;
    });
    const { files, links, network } = this.#remote;
    void this.#tell(name, { type: "start", host, allowed: network.allowed, timeout, files, links }, keeper);
    const end = async (failure: string | null): Promise<void> => {
      await this.#tell(name, { type: "end", failure });
      this.#keepers.delete(name);
      keeper.onEnd?.({ what: "was dismissed" });
    };
    return { pid: 0, label: `on ${keeper.machine}`, ended, end };
  }

  /** Sends away those that never got a host. */
  async close(failure: string | null): Promise<void> {
    for (const [name, { onEnd }] of this.#keepers) if (!onEnd) await this.#tell(name, { type: "end", failure });
  }

  async #tell(name: string, order: KeeperOrder, keeper = this.#keepers.get(name)): Promise<void> {
    try {
      await this.#send(name, order);
    } catch {
      if (this.#keepers.delete(name) && !keeper?.onEnd) this.#remote.onNotice?.(`${keeper?.machine} left`);
      keeper?.onEnd?.({ what: "lost its connection" });
    }
  }
}
