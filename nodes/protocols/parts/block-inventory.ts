// The blocks that a cartorrent node has, and how it tells its peers of them. A block's name is its index, plus A_FILE
// times the number of its file.
import type { File, Node, Packet } from "../../api/protocol.js";
import { A_FILE, runsOf } from "./wishes.js";

/** The blocks that a node has, in one of two forms. */
export interface Summary {
  bitfield?: Uint8Array;
  runs?: number[];
}

export abstract class BlockInventory {
  /** Every block that has come, by name, even if it has since been dropped. */
  abstract readonly got: (Packet | undefined)[];
  protected readonly node: Node<unknown>;

  constructor(node: Node<unknown>) {
    this.node = node;
  }

  abstract get summary(): Summary;
  /** Returns the block's name. Undefined for a coded packet, which only another protocol sends. */
  abstract add(packet: Packet): number | undefined;
  /** The blocks that a peer's summary names, of those that this node asks for. */
  abstract read(summary: Summary): number[];
  /** Those of the blocks that this node asks for. */
  abstract wanted(names: number[]): number[];

  /** A block to send, if the node still has it. */
  packet(name: number): Packet | undefined {
    const packet = this.got[name];
    if (packet && !(this.node.buffer && packet.dropped)) return packet;
    return this.has(name) ? this.fileOf(name)?.block(name % A_FILE) : undefined;
  }

  protected fileOf(name: number): File | undefined {
    return this.node.file(Math.floor(name / A_FILE));
  }

  protected has(name: number): boolean {
    const file = this.fileOf(name) as File;
    return this.node.time < file.expiresAt && (this.got[name]?.dropped === false || file.decoded);
  }
}

/** For a run with one file. A vehicle that does not want the file fetches it all the same, to pass it on. */
export class BitfieldInventory extends BlockInventory {
  readonly got: (Packet | undefined)[] = new Array(this.node.blocks);
  readonly #bitfield = new Uint8Array(Math.ceil(this.node.blocks / 8));

  get summary(): Summary {
    return { bitfield: this.#bitfield };
  }

  add(packet: Packet): number | undefined {
    const { block } = packet;
    if (block === undefined) return undefined;
    this.#bitfield[block >> 3] |= 1 << (block & 7);
    this.got[block] = packet;
    return block;
  }

  read({ bitfield = new Uint8Array() }: Summary): number[] {
    const names: number[] = [];
    for (let name = 0; name < this.got.length; name++) if ((bitfield[name >> 3] >> (name & 7)) & 1) names.push(name);
    return names;
  }

  wanted(names: number[]): number[] {
    return names;
  }
}

/** For any content. Its summaries are runs of names. */
export class RunInventory extends BlockInventory {
  readonly got: (Packet | undefined)[] = [];
  readonly #received: number[] = [];
  readonly #own: File[] = [];

  get summary(): Summary {
    const own = this.#own.filter(({ expiresAt }) => this.node.time < expiresAt).flatMap(blocksOf);
    return { runs: runsOf([...own, ...this.#received.filter((name) => this.has(name))]) };
  }

  /** Adds files that start at this node, and returns the summary of just those. */
  addOwn(files: readonly File[]): Summary {
    for (const file of files) this.#own.push(file);
    return { runs: runsOf(files.flatMap(blocksOf)) };
  }

  add(packet: Packet): number | undefined {
    const { block } = packet;
    if (block === undefined) return undefined;
    const name = (this.node.file(packet.file) as File).number * A_FILE + block;
    if (!this.got[name]) this.#received.push(name);
    this.got[name] = packet;
    return name;
  }

  read({ runs = [] }: Summary): number[] {
    const names: number[] = [];
    let end = 0;
    for (let place = 0; place < runs.length; place += 2) {
      let name = end + runs[place];
      end = name + runs[place + 1];
      while (name < end) {
        if (this.#wants(name)) names.push(name++);
        else name += A_FILE - (name % A_FILE);
      }
    }
    return names;
  }

  wanted(names: number[]): number[] {
    return names.filter((name) => this.#wants(name));
  }

  #wants(name: number): boolean {
    const file = this.fileOf(name);
    return Boolean(file?.wanted && !file.decoded);
  }
}

function blocksOf({ number, blocks }: File): number[] {
  return Array.from({ length: blocks }, (_, index) => number * A_FILE + index);
}
