import type { FrameRecord } from "../../src/wire/frame.js";
import type { HeldPacket } from "../packets/packet.js";
import type { LinkEnd } from "./link-end.js";

/** A packet for every vehicle within range. */
export class Broadcast {
  readonly packet: HeldPacket;

  constructor(packet: HeldPacket) {
    this.packet = packet;
  }
}

/** An agent, as its radio sees it. */
export interface Sender {
  open(link: LinkEnd): void;
  /** Asks the protocol, at `time`, what to send on a link. */
  choose(link: LinkEnd, time: number): HeldPacket | Broadcast | undefined;
}

/** The sending half of a node's radio. It decides when the node may send, and on which link. */
export interface Transmitter {
  /** Takes a link at or before the start of the step in which it opens. */
  add(link: LinkEnd): void;
  remove(link: LinkEnd): void;
  /** Opens links and fills slots, in order of time, from step `first` through step `last`. */
  transmit(first: number, last: number): void;
  /** Takes what the peer's radio gave to `sendCarrier`. */
  sense?(link: LinkEnd, record: FrameRecord): void;
  /** At least as many as the packets that the link can carry in this step. */
  mostSlots(link: LinkEnd, step: number): number;
}
