import type { Link } from "../api/protocol.js";
import { encodeMessage } from "../radio/control-message.js";
import type { LinkEnd } from "../radio/link-end.js";
import type { Transmitter } from "../radio/transmitter.js";

export interface LinkOwner {
  /** Throws unless the protocol that is running may send a message on this node's links. */
  assertMaySend(): void;
  readonly transmitter: Transmitter;
  readonly time: number;
}

/** The `link` that a protocol gets. */
export class LinkView implements Link {
  readonly peer: Link["peer"];
  readonly #end: LinkEnd;
  readonly #owner: LinkOwner;

  constructor(end: LinkEnd, owner: LinkOwner) {
    this.#end = end;
    this.#owner = owner;
    this.peer = Object.freeze({ id: end.peer.id, kind: end.peer.kind });
  }

  get foreign(): boolean {
    return this.#end.isForeign;
  }

  get sent(): number {
    return this.#end.sent + this.#end.skipped;
  }

  get received(): number {
    return this.#end.heard;
  }

  send(message: unknown): void {
    this.#owner.assertMaySend();
    const { transmitter, time } = this.#owner;
    if (transmitter.post) transmitter.post(this.#end, encodeMessage(message), time);
    else this.#end.outbox.push(encodeMessage(message));
  }
}
