import { LIMITS } from "../../src/base/limits.js";
import type { Clock } from "../../src/base/time.js";
import type { AirInterface } from "../../src/radio/air/air-interface.js";
import type { FrameRequest, Outcome } from "../../src/radio/air/frames.js";
import type { Turn, TurnRequest } from "../../src/radio/exclusive/turns.js";
import type { FrameRecord } from "../../src/wire/frame.js";
import type { ControlReport } from "../../src/wire/messages.js";
import type { HeldPacket } from "../packets/packet.js";
import type { Capture } from "./capture.js";
import type { ControlMessage } from "./control-message.js";
import type { LinkEnd } from "./link-end.js";
import type { Transfer } from "./transfer.js";

/** What a protocol has chosen for a slot. */
export interface Sending {
  readonly packet: HeldPacket;
  readonly header: ControlMessage | undefined;
  /** Whether it is for every linked node that receives packets. */
  readonly isBroadcast: boolean;
  /** If the packet is a whole file: what is to go through the link's queue of messages in its place. */
  readonly transfer?: Transfer;
  /** To be called if the radio gives up on the packet. */
  readonly onLost: (() => void) | undefined;
}

/** A chance to send a packet on a link. */
export interface Slot {
  readonly link: LinkEnd;
  /** The moment at which the protocol is asked. */
  readonly due: number;
}

export interface TransmitterNeeds {
  readonly node: { readonly id: string; readonly number: number };
  readonly seed: number;
  readonly stepSeconds: number;
  readonly air: AirInterface;
  /** On a wire: the bits a second that the node can send on all its links together, if there is such a limit. */
  readonly capacity?: number;
  readonly clock: Clock & { readonly leavesAt: number };
  /** Where it counts the broadcast messages and the headers that it sends. */
  readonly control: ControlReport;
  readonly capture: Capture | undefined;
  /** False if the protocol is known to have nothing for this link. */
  mayHavePacket(link: LinkEnd): boolean;
}

/** What `nextStep` returns if the transmitter has work in the very next step. */
export const AT_ONCE = -Infinity;

/**
 * The sending half of one of a node's radios. It decides when the node may send, and on which link. It never calls the
 * protocol: the node's timeline asks it when its next slot is due, and hands it the protocol's choice.
 */
export interface Transmitter {
  /** Takes a link at or before the start of the step in which the link opens. */
  add(link: LinkEnd): void;
  /** The link opens now. A node that `isSilent` never has a packet to send. */
  open?(link: LinkEnd, isSilent: boolean): void;
  /** The protocol has been told that the link is open, and may have queued messages for it. */
  afterOpening?(link: LinkEnd): void;
  remove(link: LinkEnd): void;

  /** Queues a control message for one peer. */
  send(link: LinkEnd, message: ControlMessage): void;
  /** Queues a control message for every node that is linked. */
  broadcast(message: ControlMessage): void;

  /** The node is about to run these steps. They are more than one only on a channel where nothing interferes. */
  startSteps(first: number, last: number): void;
  /**
   * When its next slot is due, if that is within these steps and comes before the node's next other event. Otherwise
   * Infinity. That event is a link's opening or a timer, and is at `until`, which is Infinity if there is none.
   */
  nextSlot(until: number, isTimerDue: boolean): number;
  /** Time passes up to the node's next event, whichever that is. */
  waitUntil?(time: number): void;
  /** Uses the slot that is due. It returns a slot if the protocol is to choose a packet for it. */
  startSlot(): Slot | undefined;
  /** Takes the protocol's choice. It returns another slot if the protocol is to choose again at the same moment. */
  fillSlot(choice: Sending | undefined): Slot | undefined;
  beforeTimer?(): void;
  afterTimer?(time: number): void;
  endSteps?(): void;

  /**
   * The next step in which it has work. It may name an earlier one. While the protocol `hasNothingToSend`, a slot is no
   * work, since it can only be starved.
   */
  nextStep(hasNothingToSend: boolean): number;
  /**
   * The node has not run these steps, which all lie before `nextStep`. Any slot in them is counted as starved.
   * It returns when the last of those ended, if that may be after the end of the step, within the tolerance of times.
   */
  skipSteps(first: number, last: number): number | undefined;

  /** At least as many as the packets that the link can carry in this step. */
  mostSlots(link: LinkEnd, stepIndex: number): number;
  /** Takes what the peer's radio gave to `sendCarrier`. */
  sense?(link: LinkEnd, record: FrameRecord): void;
  /** On a channel with a medium: hands over the frames that have been queued since the last call. */
  takeRequests?(): FrameRequest[];
  /** On a channel with a medium: takes what became of a frame or a link. */
  hear?(outcome: Outcome): void;
  /** On a channel with turns: adds what the arbiter must know before it gives those of this step. */
  addTurnRequests?(stepIndex: number, requests: TurnRequest[]): void;
  /** On a channel with turns: takes a turn, if its link is on this radio. */
  takeTurn?(turn: Turn): void;
}

export function assertRoomToBroadcast(waiting: number): void {
  if (waiting < LIMITS.waitingBroadcasts) return;
  throw new RangeError(`${waiting} broadcasts wait for airtime, which is the limit. Send fewer, or shorter ones`);
}
