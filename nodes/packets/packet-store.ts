import { type FrameReader, MESSAGE } from "../../src/wire/frame.js";
import { type Arrival, arrivalOf, type InboundLink } from "./packet.js";

const LARGEST_CHUNK = 96 * 1024;

interface Chunk {
  readonly memory: ArrayBufferLike;
  /** What lies in it, one after another from its start. Only a chunk that will be used again has this list. */
  readonly arrivals: { -readonly [Key in keyof Arrival]: Arrival[Key] }[] | undefined;
}

/** Chunks of the largest size that stores have given back. */
const spare: Chunk[] = [];

/** Packets that lie side by side, and go together. */
class ChunkList {
  /** Undefined where the garbage collector frees each chunk, once nothing holds a packet in it. */
  readonly #owned: Chunk[] | undefined;
  #chunk: Chunk | undefined;
  #size = 0;
  #used = 0;
  #count = 0;

  constructor(recycles: boolean) {
    this.#owned = recycles ? [] : undefined;
  }

  keep(link: InboundLink, record: FrameReader): Arrival {
    const bytes = record.bytes();
    const { length } = bytes;
    const { memory, arrivals } = this.#chunk && this.#used + length <= this.#size ? this.#chunk : this.#renew(length);
    const [place, start] = [this.#count++, this.#used];
    this.#used += length;
    if (arrivals && place < arrivals.length) {
      const old = arrivals[place];
      if (old.bytes.length === length) {
        old.id = record.id;
        old.hops = record.hops;
        old.time = record.time;
        old.form = record.form;
        old.bytes.set(bytes);
        old.link = link;
        old.innovative = false;
        return old;
      }
      // Those after it no longer lie where the next packets will.
      arrivals.length = place;
    }
    const arrival = arrivalOf(link, record, new Uint8Array(memory, start, length));
    arrival.bytes.set(bytes);
    arrivals?.push(arrival);
    return arrival;
  }

  release(): void {
    for (const chunk of this.#owned?.splice(0) ?? []) spare.push(chunk);
    this.#chunk = undefined;
  }

  #renew(least: number): Chunk {
    this.#size = Math.max(least, Math.min(4 * (this.#size + least), LARGEST_CHUNK));
    const owned = this.#size === LARGEST_CHUNK ? this.#owned : undefined;
    this.#chunk = (owned && spare.pop()) ?? {
      memory: Buffer.allocUnsafeSlow(this.#size).buffer,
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
  // Apart, because protocols tend to keep first-hop packets, while the rest can go once the file is solved.
  readonly #firstHop: ChunkList;
  readonly #relayed: ChunkList;

  /**
   * A store that `recycles` keeps its packets until they are released. Other packets then take over their memory and
   * their objects, so that the collector has nothing to do. Only the decoder may hold its relayed packets.
   */
  constructor(recycles: boolean) {
    this.#firstHop = new ChunkList(recycles);
    this.#relayed = new ChunkList(recycles);
  }

  /** A copy of the record that came over `link`. */
  keep<Link extends InboundLink>(link: Link, record: FrameReader): Arrival<Link> {
    const list = record.hops === 1 && record.form !== MESSAGE ? this.#firstHop : this.#relayed;
    return list.keep(link, record) as Arrival<Link>;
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
