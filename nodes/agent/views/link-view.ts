import type { File, Link, Packet } from "../../api/protocol.js";
import type { LinkEnd } from "../../radio/link-end.js";
import type { MessageSender } from "./message-sender.js";

/** Takes what a protocol pushes onto a link. */
export type Push = (link: LinkEnd, content: Packet | File) => void;

/** The `link` that a protocol gets. */
export class LinkView implements Link {
  readonly peer: Link["peer"];
  readonly #end: LinkEnd;
  readonly #messages: MessageSender;
  readonly #push: Push;

  constructor(end: LinkEnd, messages: MessageSender, push: Push) {
    this.#push = push;
    this.#end = end;
    this.#messages = messages;
    this.peer = Object.freeze({ id: end.peer.id, kind: end.peer.kind });
  }

  get peerGroup(): string | undefined {
    return this.#end.peer.group ?? undefined;
  }

  get radio(): string {
    return this.#end.air.name;
  }

  get wired(): boolean {
    return this.#end.isWired;
  }

  get takesPackets(): boolean {
    return this.#end.carriesPackets;
  }

  get lossy(): boolean {
    return this.#end.air.isLossy;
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
    this.#messages.send(this.#end, message);
  }

  push(content: Packet | File): void {
    this.#push(this.#end, content);
  }

  setPriority(priority: 0 | 1 | 2 | undefined): void {
    if (priority !== undefined && priority !== 0 && priority !== 1 && priority !== 2)
      throw new RangeError(`setPriority() takes 0, 1, 2 or undefined, but got ${String(priority)}`);
    this.#messages.setPriority(this.#end, priority);
  }
}
