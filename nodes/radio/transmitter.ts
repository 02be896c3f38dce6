import { LIMITS } from "../../src/base/limits.js";
import type { FrameRequest, Outcome } from "../../src/radio/air/frames.js";
import type { FrameRecord } from "../../src/wire/frame.js";
import type { ControlReport } from "../../src/wire/messages.js";
import type { HeldPacket } from "../packets/packet.js";
import type { Capture } from "./capture.js";
import type { ControlMessage } from "./control-message.js";
import type { LinkEnd } from "./link-end.js";

/** A packet that has a header, or is for every vehicle within range, or both. */
export class Sending {
  readonly packet: HeldPacket;
  readonly header: ControlMessage | undefined;
  readonly isBroadcast: boolean;

  constructor(packet: HeldPacket, header: ControlMessage | undefined, isBroadcast: boolean) {
    this.packet = packet;
    this.header = header;
    this.isBroadcast = isBroadcast;
  }
}

export type Choice = HeldPacket | Sending | undefined;

/** An agent, as its radio sees it. */
export interface Sender {
  /** When the node leaves. */
  readonly leaves: number;
  readonly number: number;
  readonly time: number;
  readonly control: ControlReport;
  readonly capture: Capture | undefined;
  /** When its next timer is due. Links that open at that moment come before it, and slots after it. */
  readonly timerDue: number;
  /** Whether it never has a packet to send. */
  readonly isSilent: boolean;
  /** Whether the last call was passed on to a program, which has yet to answer. The radio must then yield. */
  readonly waits: boolean;
  open(link: LinkEnd): void;
  fireTimer(): void;
  /** Asks the protocol, at `time`, what to send on a link. If it `waits`, ask again after yielding. */
  choose(link: LinkEnd, time: number): Choice;
  /** What tells the protocol that its last choice was not acknowledged, if it wants to hear of that. */
  reportOfLoss(link: LinkEnd, packet: HeldPacket): (() => void) | undefined;
}

/** Work that stops wherever the sender waits. */
export type Work = Generator<void, void, void>;

/** The sending half of a node's radio. It decides when the node may send, and on which link. */
export interface Transmitter {
  /** Whether nothing is on the air or waits for it. Only a transmitter that can `starve` says. */
  readonly isIdle?: boolean;
  /** Counts every slot through this step as starved. It must have been idle since the last `transmit`. */
  starve?(last: number): void;
  /** Whether it has something to send even with no link. */
  readonly isBusy: boolean;
  /** Takes a link at or before the start of the step in which it opens. */
  add(link: LinkEnd): void;
  remove(link: LinkEnd): void;
  /** Opens links, fires timers and fills slots, in order of time, from step `first` through step `last`. */
  transmit(first: number, last: number): Work;
  /** Queues a message for every node that is linked. */
  broadcast(message: ControlMessage, time: number): void;
  /** Takes a message at once, which would otherwise wait in the link's outbox. */
  post?(link: LinkEnd, message: ControlMessage, time: number): void;
  /** Hands over the frames that are to go to the medium, and takes what came of them. */
  takeRequests?(into: FrameRequest[]): void;
  hear?(outcome: Outcome): void;
  /** Takes what the peer's radio gave to `sendCarrier`. */
  sense?(link: LinkEnd, record: FrameRecord): void;
  /** At least as many as the packets that the link can carry in this step. */
  mostSlots(link: LinkEnd, step: number): number;
}

export function assertRoomToBroadcast(waiting: number): void {
  if (waiting < LIMITS.waitingBroadcasts) return;
  throw new RangeError(`${waiting} broadcasts wait for airtime, which is the limit. Send fewer, or shorter ones`);
}
