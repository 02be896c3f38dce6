import { Airtime } from "../src/radio/airtime.js";
import { stepAt, TOLERANCE } from "../src/time.js";
import { type Cargo, type FrameWriter, HEADER_SIZE, MESSAGE } from "../src/wire/frame.js";
import { pack } from "../src/wire/message-pack.js";
import type { Grant, GrantedNode } from "../src/wire/messages.js";
import type { AgentSettings } from "./agent-settings.js";
import type { HeldPacket } from "./packet.js";
import type { Link } from "./protocol.js";

/** The number by which frames address one end of a link. */
export function endNumber(link: number, side: number): number {
  return 2 * link + side;
}

/** One node's side of a link: its counts, and what it sends when. */
export class LinkEnd {
  readonly grant: Grant;
  readonly side: number;
  readonly peer: GrantedNode;
  readonly openingStep: number;
  readonly closingStep: number;
  readonly view: Link;
  up = false;
  /** When the next thing happens on this side: the link opens, or a slot or a message ends. */
  due: number;
  sent = 0;
  received = 0;
  /** The packets that the protocol has been told of. */
  heard = 0;
  innovative = 0;
  starved = 0;
  /** Leads to the peer's host. */
  readonly #writer: FrameWriter;
  readonly #airtime: Airtime;
  readonly #slotSize: number;
  readonly #openLoop: boolean;
  readonly #messages: Uint8Array[] = [];
  /** The message on the air. */
  #message: Uint8Array | undefined;

  constructor(grant: Grant, side: number, writer: FrameWriter, { packetSize, step, openLoop }: AgentSettings) {
    this.grant = grant;
    this.side = side;
    this.peer = grant.ends[1 - side];
    this.#writer = writer;
    this.openingStep = stepAt(grant.open, step);
    this.closingStep = stepAt(grant.close, step);
    this.due = grant.open;
    this.view = new LinkView(this);
    this.#airtime = new Airtime(grant.open, grant.close, packetSize, grant.slotRate);
    this.#slotSize = packetSize;
    this.#openLoop = openLoop;
  }

  /** Whether what ends at `due` is a slot, for which the protocol is asked. */
  get atSlot(): boolean {
    return this.#message === undefined;
  }

  queue(message: unknown): void {
    if (this.#openLoop) throw new TypeError("an open-loop protocol cannot send control messages");
    this.#messages.push(Uint8Array.from(pack(message)));
  }

  /** Sets and returns `due`. A message waits for the slot in progress, then goes ahead of the next one. */
  plan(now: number): number {
    if (!this.up) return this.due;
    const hasSlots = this.peer.kind === "vehicle";
    if (this.#message === undefined && this.#messages.length > 0) {
      if (!hasSlots) this.#airtime.idleUntil(now);
      if (this.#airtime.endOf(0) >= now - TOLERANCE) this.#message = this.#messages.shift();
    }
    if (this.#message !== undefined) this.due = this.#airtime.endOf(HEADER_SIZE + this.#message.length);
    else this.due = hasSlots ? this.#airtime.endOf(this.#slotSize) : Infinity;
    return this.due;
  }

  endSlot(packet: HeldPacket | undefined): void {
    this.#airtime.spend(this.#slotSize);
    if (packet === undefined) {
      this.starved++;
      return;
    }
    this.sent++;
    this.#emit(packet);
  }

  endMessage(): void {
    const message = this.#message as Uint8Array;
    this.#message = undefined;
    this.#airtime.spend(HEADER_SIZE + message.length);
    this.#emit({ id: 0, hops: 0, form: MESSAGE, bytes: message });
  }

  #emit(cargo: Cargo): void {
    this.#writer.write(endNumber(this.grant.link, 1 - this.side), this.due, cargo);
  }
}

class LinkView implements Link {
  readonly peer: Link["peer"];
  readonly #end: LinkEnd;

  constructor(end: LinkEnd) {
    this.#end = end;
    this.peer = Object.freeze({ id: end.peer.id, kind: end.peer.kind });
  }

  get sent(): number {
    return this.#end.sent;
  }

  get received(): number {
    return this.#end.heard;
  }

  send(message: unknown): void {
    this.#end.queue(message);
  }
}
