import { type FrameRecord, RecordMemory } from "../../src/wire/frame.js";
import { Arrival, type InboundLink, type ReceivedPacket } from "./packet.js";

const LARGEST_CHUNK = 96 * 1024;
/** A buffer frees packets one by one, and one that stays keeps its whole chunk in memory. So its chunks are small. */
const PACKETS_A_SMALL_CHUNK = 16;

/**
 * A store that `recycles` keeps its packets until they are released. Other packets then take over their memory and
 * their objects, so that the collector has nothing to do. Only the decoder may hold its relayed packets.
 */
export type StoreKind = "recycles" | "large chunks" | "small chunks";

interface Chunk {
  readonly memory: RecordMemory;
  /** The handles on what lies in it. Only a chunk that will be used again has this list. */
  readonly arrivals: Arrival[] | undefined;
}

/** Chunks of the largest size that stores have given back. */
const spare: Chunk[] = [];

/** Packets that lie side by side, and go together. */
class ChunkList {
  /** Undefined where the garbage collector frees each chunk, once nothing holds a packet in it. */
  readonly #owned: Chunk[] | undefined;
  readonly #isSmall: boolean;
  #chunk: Chunk | undefined;
  #size = 0;
  #used = 0;
  #count = 0;

  constructor(kind: StoreKind) {
    this.#isSmall = kind === "small chunks";
    this.#owned = kind === "recycles" ? [] : undefined;
  }

  keep(link: InboundLink, record: FrameRecord): Arrival {
    const { size } = record;
    const { memory, arrivals } = this.#chunk && this.#used + size <= this.#size ? this.#chunk : this.#renew(size);
    const at = this.#used;
    this.#used += size;
    record.copyTo(memory, at, size);
    if (arrivals && this.#count < arrivals.length) {
      const old = arrivals[this.#count++];
      old.at = at;
      old.link = link;
      old.innovative = false;
      return old;
    }
    const arrival = new Arrival(memory, at, link);
    this.#count++;
    arrivals?.push(arrival);
    return arrival;
  }

  release(): void {
    for (const chunk of this.#owned?.splice(0) ?? []) spare.push(chunk);
    this.#chunk = undefined;
  }

  #renew(least: number): Chunk {
    this.#size = Math.max(
      least,
      Math.min(this.#isSmall ? PACKETS_A_SMALL_CHUNK * least : 4 * (this.#size + least), LARGEST_CHUNK),
    );
    const owned = this.#size === LARGEST_CHUNK ? this.#owned : undefined;
    this.#chunk = (owned && spare.pop()) ?? {
      memory: new RecordMemory(Buffer.allocUnsafeSlow(this.#size)),
      arrivals: owned && [],
    };
    this.#used = 0;
    this.#count = 0;
    owned?.push(this.#chunk);
    return this.#chunk;
  }
}

/** Copies a vehicle's packets out of their frames, whose memory is used again. */
export class PacketStore {
  // These are kept apart because protocols tend to keep first-hop packets, while the rest can go once the file is
  // solved.
  readonly #firstHop: ChunkList;
  readonly #relayed: ChunkList;

  constructor(kind: StoreKind) {
    this.#firstHop = new ChunkList(kind);
    this.#relayed = new ChunkList(kind);
  }

  /** A copy of the packet that came over `link`. */
  keep<Link extends InboundLink>(link: Link, record: FrameRecord): ReceivedPacket<Link> {
    return (record.hops === 1 ? this.#firstHop : this.#relayed).keep(link, record) as ReceivedPacket<Link>;
  }

  /** Call when the decoder needs none of the packets so far. */
  releaseDecoded(): void {
    this.#relayed.release();
  }

  /** Call when none of them will be looked at again. */
  release(): void {
    this.#firstHop.release();
    this.#relayed.release();
  }
}
