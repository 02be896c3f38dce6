import type { Link, Node } from "../../api/protocol.js";

export type TurnMessage = "asked" | "yours";

/**
 * One end's part in taking turns on a link. Two vehicles with full buffers that sent at once would each push out what
 * the other then sends back, for as long as the link lasts. So if either has ever dropped a message, one sends all that it
 * has for the other before the other may go on.
 */
export class Turns {
  isNeeded = false;
  /** The end that draws more goes first. */
  readonly draw: number;
  readonly #node: Node<unknown>;
  readonly #link: Link;
  #isMine = false;
  #isAsked = false;
  #hasAsked = false;

  /** The draw takes one byte and a stream of its own, so that it changes nothing until a buffer is full. */
  constructor(node: Node<unknown>, link: Link, random: () => number) {
    this.#node = node;
    this.#link = link;
    this.draw = Math.floor(128 * random());
  }

  begin(peersDraw: number): void {
    this.#isMine = this.draw === peersDraw ? this.#node.id > this.#link.peer.id : this.draw > peersDraw;
  }

  hear(message: TurnMessage): void {
    this.isNeeded = true;
    if (message === "asked") {
      this.#isAsked = true;
    } else {
      this.#isMine = true;
      this.#hasAsked = false;
    }
  }

  /** Whether this end, which has something to send, may start on it. If not, it asks for the turn. */
  mayStart(): boolean {
    if (this.#isMine || !this.isNeeded) return true;
    if (!this.#hasAsked) this.#link.send({ turn: "asked" });
    this.#hasAsked = true;
    return false;
  }

  /** What this end now sends may make the peer drop more that it has, so the peer is to ask again after that. */
  started(): void {
    this.#isAsked = false;
  }

  peerRested(): void {
    this.#hasAsked = false;
  }

  /** This end has nothing more to send. */
  rest(): void {
    if (!(this.#isMine && this.#isAsked)) return;
    this.#isMine = false;
    this.#isAsked = false;
    this.#link.send({ turn: "yours" });
  }
}
