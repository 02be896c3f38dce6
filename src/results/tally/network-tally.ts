// The totals of the caches, and of the bytes on each radio.
import { BACKHAUL, CELLULAR } from "../../scenario/network.js";
import type { CacheReport, LinkReport, NodeReport, Settings } from "../../wire/messages.js";
import type { Summary } from "../summary.js";

export class NetworkTally {
  readonly #settings: Settings;
  /** By the number of the radio. */
  readonly #bytes: number[];
  readonly #cache: CacheReport = { hits: 0, delayedHits: 0, misses: 0, fetches: 0, evictions: 0 };
  readonly #packets = { fromCellular: 0, backhaul: 0 };

  constructor(settings: Settings) {
    this.#settings = settings;
    this.#bytes = settings.radios.map(() => 0);
  }

  /** The packets that came over wires, as far as the run has those. */
  get packets(): Pick<Summary["packets"], "fromCellular" | "backhaul"> {
    const { fromCellular, backhaul } = this.#packets;
    return { ...(this.has(CELLULAR) && { fromCellular }), ...(this.has(BACKHAUL) && { backhaul }) };
  }

  has(wire: string): boolean {
    return this.#settings.radios.some(({ name, isWired }) => isWired && name === wire);
  }

  addLinkEnd(radio: number, { packetBytes, messageBytes }: LinkReport): void {
    this.#bytes[radio] += packetBytes + messageBytes;
  }

  addNode({ cache, fromCellular, fromBackhaul }: NodeReport): void {
    this.#packets.fromCellular += fromCellular;
    this.#packets.backhaul += fromBackhaul;
    for (const [key, count] of Object.entries(cache ?? {})) this.#cache[key as keyof CacheReport] += count;
  }

  close(): Pick<Summary, "cache" | "bytes"> {
    const { radios, onDemand } = this.#settings;
    const { hits, misses, ...others } = this.#cache;
    const hitRatio = hits + misses > 0 ? hits / (hits + misses) : null;
    const bytes = Object.fromEntries(radios.map(({ name }, radio) => [name, this.#bytes[radio]]));
    return {
      ...(this.has(BACKHAUL) && { cache: { hits, misses, hitRatio, ...others } }),
      ...((radios.length > 1 || onDemand) && { bytes }),
    };
  }
}
