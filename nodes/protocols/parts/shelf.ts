// What a cartorrent node has, and how it says so. A block goes by its index, plus A_FILE times its file's number.
import type { File, Node, Packet } from "../../api/protocol.js";
import { A_FILE, runsOf } from "./wishes.js";

/** With one file, a bitfield; with a catalogue, runs. */
export interface Summary {
  bitfield?: Uint8Array;
  runs?: number[];
}

export class Shelf {
  /** Every block that has come, even if it has since been dropped. */
  readonly got: (Packet | undefined)[];
  readonly #node: Node<unknown>;
  readonly #bitfield: Uint8Array;
  readonly #order: number[] = [];
  readonly #own: File[] = [];

  constructor(node: Node<unknown>) {
    this.#node = node;
    this.got = new Array(node.catalogue ? 0 : node.blocks);
    this.#bitfield = new Uint8Array(Math.ceil(this.got.length / 8));
  }

  get summary(): Summary {
    if (!this.#node.catalogue) return { bitfield: this.#bitfield };
    const own = this.#own.filter(({ expiresAt }) => this.#node.time < expiresAt).flatMap(blocksOf);
    return { runs: runsOf([...own, ...this.#order.filter((k) => this.#has(k))]) };
  }

  /** Returns the news for peers. */
  addOwn(files: readonly File[]): Summary {
    for (const file of files) this.#own.push(file);
    return { runs: runsOf(files.flatMap(blocksOf)) };
  }

  /** Returns the block's name. Undefined for a coded packet, which only another protocol sends. */
  add(packet: Packet): number | undefined {
    const [{ block }, node] = [packet, this.#node];
    if (block === undefined) return undefined;
    const k = node.catalogue ? (node.file(packet.file) as File).number * A_FILE + block : block;
    if (!node.catalogue) this.#bitfield[k >> 3] |= 1 << (k & 7);
    else if (!this.got[k]) this.#order.push(k);
    this.got[k] = packet;
    return k;
  }

  /** A block to send, if the node still has it. */
  packet(k: number): Packet | undefined {
    const packet = this.got[k];
    if (packet && !(this.#node.buffer && packet.dropped)) return packet;
    return this.#has(k) ? this.#fileOf(k).block(k % A_FILE) : undefined;
  }

  /** Those that a peer's summary names, of the files that this node asks for. */
  read({ bitfield, runs = [] }: Summary): number[] {
    if (bitfield) return bitsOf(bitfield, this.got.length);
    const named: number[] = [];
    for (let i = 0, end = 0; i < runs.length; i += 2) {
      const first = end + runs[i];
      end = first + runs[i + 1];
      for (let k = first; k < end; k = this.wants(k) ? k + 1 : k - (k % A_FILE) + A_FILE)
        if (this.wants(k)) named.push(k);
    }
    return named;
  }

  /** With one file, a vehicle that does not want it fetches it all the same, to pass it on. */
  wants(k: number): boolean {
    const file = this.#node.file(Math.floor(k / A_FILE));
    return !this.#node.catalogue || Boolean(file?.wanted && !file.decoded);
  }

  #fileOf(k: number): File {
    return this.#node.file(Math.floor(k / A_FILE)) as File;
  }

  #has(k: number): boolean {
    const file = this.#fileOf(k);
    return this.#node.time < file.expiresAt && (this.got[k]?.dropped === false || file.decoded);
  }
}

/** It has no branch on a bit, which the processor would often guess wrong. */
function bitsOf(bitfield: Uint8Array, length: number): number[] {
  const set: number[] = new Array(length);
  let count = 0;
  for (let k = 0; k < length; k++) {
    set[count] = k;
    count += (bitfield[k >> 3] >> (k & 7)) & 1;
  }
  set.length = count;
  return set;
}

function blocksOf({ number, blocks }: File): number[] {
  return Array.from({ length: blocks }, (_, index) => number * A_FILE + index);
}
