import type { Link } from "../api/protocol.js";
import type { ControlMessage } from "../radio/control-message.js";
import type { LinkEnd } from "../radio/link-end.js";
import type { Transmitter } from "../radio/transmitter.js";

export interface LinkOwner {
  /** Throws unless the protocol that is running may send this message on this node's links. */
  compose(message: unknown, link?: object): ControlMessage;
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

  get peerGroup(): string | undefined {
    return this.#end.peer.group ?? undefined;
  }

  get lossy(): boolean {
    return this.#end.owner.settings.air.isLossy;
  }

  get foreign(): boolean {
    return this.#end.isForeign;
  }

  get sent(): number {
    return this.#end.chosen;
  }

  get received(): number {
    return this.#end.heard;
  }

  send(message: unknown): void {
    const encoded = this.#owner.compose(message, this);
    const { transmitter, time } = this.#owner;
    if (transmitter.post) transmitter.post(this.#end, encoded, time);
    else this.#end.outbox.push(encoded);
  }
}
