import type { Link, Node } from "../../api/protocol.js";
import type { Carried } from "./message-store.js";

/** The number of a message whose copies the peer has taken, or has had no room for. */
export interface HandoverMessage {
  took?: number;
  refused?: number;
}

/**
 * The copies of messages that change hands on one link. They are named in the header of a message's last block, and
 * pass to the receiver only once it has the whole message. Where blocks can be lost, the receiver confirms that.
 */
export class Handover {
  readonly #node: Node<unknown>;
  readonly #link: Link;
  /** The copies that this end has set aside for the peer, by message, and whether all of its blocks were sent. */
  readonly #lent = new Map<number, { message: Carried; copies: number; isSent: boolean }>();
  /** The copies that the peer has named, of messages that are not yet whole here. */
  readonly #promised = new Map<number, number>();
  /** The copies that this end has taken from the peer, and when it did. */
  readonly #taken = new Map<Carried, { copies: number; time: number }>();

  constructor(node: Node<unknown>, link: Link) {
    this.#node = node;
    this.#link = link;
  }

  lend(message: Carried, copies: number): void {
    message.copies -= copies;
    if (copies > 0) this.#lent.set(message.file.number, { message, copies, isSent: false });
    else this.#lent.delete(message.file.number);
  }

  lentOf(number: number): number {
    return this.#lent.get(number)?.copies ?? 0;
  }

  markSent(number: number): void {
    const lent = this.#lent.get(number);
    if (lent) lent.isSent = true;
  }

  hear({ took, refused }: HandoverMessage): void {
    const returned = refused === undefined ? undefined : this.#lent.get(refused);
    if (returned) returned.message.copies += returned.copies;
    if (returned || took !== undefined) this.#lent.delete((took ?? refused) as number);
  }

  promise(number: number, copies: number): void {
    this.#promised.set(number, copies);
  }

  refuse(number: number): void {
    this.#link.send({ refused: number });
  }

  /** The message is whole here. A last block that came twice brings its copies once. */
  take(message: Carried): void {
    const { number } = message.file;
    const copies = this.#promised.get(number);
    this.#promised.delete(number);
    if (copies === undefined || this.#taken.has(message)) return;
    message.copies += copies;
    if (!this.#link.lossy) return;
    this.#taken.set(message, { copies, time: this.#node.time });
    this.#link.send({ took: number });
  }

  /**
   * The link has closed. A sender gets back what was not handed over. A receiver gives up what it took in this very
   * step, since its confirmation never left. Returns the messages of which that leaves it no copy.
   */
  close(): Carried[] {
    for (const { message, copies, isSent } of this.#lent.values())
      if (!isSent || this.#link.lossy) message.copies += copies;
    const unconfirmed = [...this.#taken].filter(([, { time }]) => time === this.#node.time);
    for (const [message, { copies }] of unconfirmed) message.copies -= copies;
    return unconfirmed.map(([message]) => message).filter(({ copies }) => copies < 1);
  }
}
