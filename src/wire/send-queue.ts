import type { Writable } from "zeromq";

/** A socket allows one pending send, so every send on it goes through one of these. */
export class SendQueue {
  readonly #socket: Writable;
  #tail: Promise<void> = Promise.resolve();

  constructor(socket: Writable) {
    this.#socket = socket;
  }

  send(parts: Uint8Array[]): Promise<void> {
    const sent = this.#tail.then(() => this.#socket.send(parts));
    this.#tail = sent.catch(() => undefined);
    return sent;
  }
}
