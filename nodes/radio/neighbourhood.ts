import type { FrameRecord } from "../../src/wire/frame.js";
import type { LinkEnd } from "./link-end.js";

/** What a node's carrier sense would learn of a neighbour in one step. */
interface Carrier {
  /** The share of the step for which it had the channel. */
  used: number;
  /** Whether it ended the step with more to send. */
  backlogged: boolean;
  /** The share that each backlogged sender within its range can have. */
  fairShare: number;
}

/** Tells a node's neighbours how it uses the channel. They keep what they last heard, so only a change is sent. */
export class CarrierSignal {
  #last: Carrier | undefined;

  /** Whether the neighbours have been told that the node sends nothing, and that it hears at most one sender. */
  get isQuiet(): boolean {
    return this.#last?.used === 0 && !this.#last.backlogged && this.#last.fairShare === 1;
  }

  /** Call when a link opens, whose peer has heard nothing yet. */
  forget(): void {
    this.#last = undefined;
  }

  send(carrier: Carrier, links: readonly LinkEnd[]): void {
    const { used, backlogged, fairShare } = carrier;
    const last = this.#last;
    if (last?.used === used && last.backlogged === backlogged && last.fairShare === fairShare) return;
    this.#last = carrier;
    const bytes = Buffer.allocUnsafe(24);
    bytes.writeDoubleLE(used, 0);
    bytes.writeDoubleLE(Number(backlogged), 8);
    bytes.writeDoubleLE(fairShare, 16);
    for (const link of links) link.sendCarrier(bytes);
  }
}

/** The senders that one node hears, as of the last step. */
export class Neighbourhood {
  readonly #carriers = new Map<LinkEnd, Carrier>();

  /** Until the link's first step is over, a neighbour that could send packets to this node is assumed to be sending. */
  add(link: LinkEnd): void {
    this.#carriers.set(link, { used: 0, backlogged: link.own.receivesPackets, fairShare: 1 });
  }

  remove(link: LinkEnd): void {
    this.#carriers.delete(link);
  }

  sense(link: LinkEnd, { memory: { view }, start }: FrameRecord): void {
    const carrier = this.#carriers.get(link) as Carrier;
    carrier.used = view.getFloat64(start, true);
    carrier.backlogged = view.getFloat64(start + 8, true) === 1;
    carrier.fairShare = view.getFloat64(start + 16, true);
  }

  get size(): number {
    return this.#carriers.size;
  }

  /** The share of the last step that the neighbours used. */
  get used(): number {
    let used = 0;
    for (const carrier of this.#carriers.values()) used += carrier.used;
    return used;
  }

  /** Backlogged senders share what the others leave, and get no less than an equal part. */
  fairShare(ownUse: number, isBacklogged: boolean): number {
    let backlogged = Number(isBacklogged);
    let taken = isBacklogged ? 0 : ownUse;
    let others = Number(taken > 0);
    for (const carrier of this.#carriers.values()) {
      if (carrier.backlogged) backlogged++;
      else if (carrier.used > 0) {
        others++;
        taken += carrier.used;
      }
    }
    const senders = Math.max(1, backlogged);
    return Math.max(1 / (senders + others), (1 - taken) / senders);
  }

  /** What this node may take: its share where the channel is busiest, since every neighbour hears it. */
  get share(): number {
    let share = this.fairShare(0, true);
    for (const carrier of this.#carriers.values()) share = Math.min(share, carrier.fairShare);
    return share;
  }
}
