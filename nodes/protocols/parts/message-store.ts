import type { File, Link, Node, Packet } from "../../api/protocol.js";

/** A message that a vehicle holds, or is being sent. */
export interface Carried {
  readonly file: File;
  readonly blocks: (Packet | undefined)[];
  copies: number;
}

interface Coming extends Carried {
  missing: number;
  senders: Set<Link>;
}

/** A vehicle's messages. One is held whole or not at all: when a block is dropped, the others go too. */
export class MessageStore {
  /** By number, in the order in which they came. */
  readonly held = new Map<number, Carried>();
  readonly #node: Node<unknown>;
  readonly #coming = new Map<number, Coming>();
  readonly #delivered = new Set<number>();

  constructor(node: Node<unknown>) {
    this.#node = node;
  }

  has(number: number): boolean {
    return this.held.has(number) || this.#delivered.has(number);
  }

  numbers(): number[] {
    return [...this.held.keys(), ...this.#delivered];
  }

  holds(message: Carried): boolean {
    return this.held.get(message.file.number) === message && this.#node.time < message.file.expiresAt;
  }

  lacking(number: number): number[] {
    const blocks = this.#coming.get(number)?.blocks;
    return [...Array((this.#node.file(number) as File).blocks).keys()].filter((index) => !blocks?.[index]);
  }

  /** A vehicle's own message takes room in its buffer like any other. */
  start(file: File, copies: number): Carried {
    const message = { file, blocks: Array.from({ length: file.blocks }, (_, index) => file.block(index)), copies };
    for (const packet of message.blocks) this.#node.buffer?.keep(packet);
    this.held.set(file.number, message);
    return message;
  }

  /** Says whether this block completed the message. Its only addressee does not keep it. */
  add(file: File, packet: Packet, link: Link): boolean {
    const { block } = packet;
    const whole = this.held.get(file.number);
    if (block === undefined || whole || this.#delivered.has(file.number)) return this.#refuse(packet);
    const message = this.#coming.get(file.number) ?? this.#expect(file);
    const isLastStop = file.for.length === 1 && file.for[0] === this.#node.id;
    message.senders.add(link);
    if (message.blocks[block]) return this.#refuse(packet);
    if (isLastStop) this.#refuse(packet);
    message.blocks[block] = packet;
    if (--message.missing > 0) return false;
    this.#coming.delete(file.number);
    if (file.wanted) this.#delivered.add(file.number);
    if (!isLastStop) this.held.set(file.number, message);
    return true;
  }

  /** Says whether that is news: it may have been decoded from parts of several transfers, or from coded packets. */
  deliver(file: File): boolean {
    if (this.#delivered.has(file.number)) return false;
    this.abandon(file);
    this.#delivered.add(file.number);
    return true;
  }

  /**
   * Removes a message, and says whether the store had any of it. Its blocks count as dropped only if the buffer
   * `lacksRoom`.
   */
  abandon({ number }: File, lacksRoom = false): boolean {
    const message = this.held.get(number) ?? this.#coming.get(number);
    this.held.delete(number);
    this.#coming.delete(number);
    for (const packet of message?.blocks ?? []) if (packet) this.#node.buffer?.[lacksRoom ? "drop" : "free"](packet);
    return message !== undefined;
  }

  /** Removes the incomplete messages that only this link was bringing. */
  abandonFrom(link: Link): void {
    for (const { file, senders } of this.#coming.values())
      if (senders.delete(link) && senders.size === 0) this.abandon(file);
  }

  #expect(file: File): Coming {
    const message = { file, blocks: new Array(file.blocks), copies: 0, missing: file.blocks, senders: new Set<Link>() };
    this.#coming.set(file.number, message);
    return message;
  }

  #refuse(packet: Packet): false {
    this.#node.buffer?.drop(packet);
    return false;
  }
}
