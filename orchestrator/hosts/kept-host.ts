import { isCallers, isUserCode, protocolsOf, type Scenario } from "../../src/scenario/scenario.js";
import type { Transport } from "../../src/wire/endpoints.js";
import { Cluster } from "./cluster.js";

/** A host never shrinks, so one that has grown past this is replaced. */
const MOST_KEPT_MEMORY = 2 ** 30;

/** One host that serves run after run. Once it has warmed up, it does a short run several times faster than a new one. */
export class KeptHost {
  #kept: { cluster: Cluster; key: string } | undefined;

  /**
   * The cluster to run the scenario on, or undefined if it needs a new one. A user's code that a host loads or starts
   * could carry state from one run to the next, so it always gets a new host.
   */
  async clusterFor(
    scenario: Scenario,
    { transport, timeout }: { transport: Transport; timeout: number },
  ): Promise<Cluster | undefined> {
    const key = `${transport} ${timeout}`;
    if (this.#kept?.key !== key || !this.#kept.cluster.healthy) await this.discard();
    if (protocolsOf(scenario).some(({ protocol }) => isUserCode(protocol) && !isCallers(protocol))) return undefined;
    this.#kept ??= { cluster: new Cluster({ transport, timeout, programs: false }), key };
    return this.#kept.cluster;
  }

  /** Call after each run. */
  async discardIfUnfit(hasSucceeded: boolean): Promise<void> {
    const hasGrown = this.#kept?.cluster.usage.some(({ peakMemory }) => peakMemory > MOST_KEPT_MEMORY);
    if (!hasSucceeded || hasGrown) await this.discard();
  }

  async discard(): Promise<void> {
    await this.#kept?.cluster.close();
    this.#kept = undefined;
  }
}
