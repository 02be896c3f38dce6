import { endOfStep, roundTime, stepAt, TOLERANCE } from "../../src/base/time.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { airSize } from "../../src/radio/air/air-interface.js";
import { Priority, type Turn, type TurnRequest } from "../../src/radio/exclusive/turns.js";
import type { ControlMessage } from "./control-message.js";
import type { LinkEnd } from "./link-end.js";
import { AT_ONCE, type Sending, type Slot, type Transmitter, type TransmitterNeeds } from "./transmitter.js";

interface Bidding {
  readonly link: LinkEnd;
  /** The priority that the arbiter was last told. */
  told: number;
  /** Whether the protocol had nothing when it was last asked. */
  hasDeclined: boolean;
}

/** What is on the air. It ends when it has arrived, or when its link closes. */
interface Transmission {
  readonly link: LinkEnd;
  readonly content: ControlMessage | Sending;
  readonly start: number;
  readonly end: number;
  readonly fits: boolean;
}

/**
 * The exclusive channel. A node bids for each link on which it has something to send, and the arbiter gives it turns. In
 * a turn it sends one thing after another. The turn is over with the first that outlasts the step.
 */
export class ExclusiveTransmitter implements Transmitter {
  readonly #needs: TransmitterNeeds;
  readonly #bytesASecond: number;
  /** The open links. */
  #biddings: Bidding[] = [];
  /** The turn in which it may still start something, and the time at which it can. */
  #turn: { bidding: Bidding; due: number } | undefined;
  #onAir: Transmission | undefined;
  /** Whether the arbiter takes the node to be in a turn. */
  #owesRelease = false;
  /** Whether the node is to run the next step, in which the arbiter may give it or its peers another turn. */
  #isFreeNext = false;
  #stepIndex = -Infinity;

  constructor(needs: TransmitterNeeds) {
    this.#needs = needs;
    this.#bytesASecond = needs.air.packetRate * needs.air.packetSize;
  }

  add(): void {}

  open(link: LinkEnd): void {
    this.#biddings.push({ link, told: Priority.none, hasDeclined: false });
  }

  remove(link: LinkEnd): void {
    this.#biddings = this.#biddings.filter((bidding) => bidding.link !== link);
  }

  send(link: LinkEnd, message: ControlMessage): void {
    link.outbox.push(message);
  }

  /** Nothing reaches two nodes at once here, so each peer is sent the message in a turn of its own. */
  broadcast(message: ControlMessage): void {
    for (const { link } of this.#biddings) link.outbox.push(message);
  }

  addTurnRequests(stepIndex: number, requests: TurnRequest[]): void {
    const { node, stepSeconds } = this.#needs;
    const onAir = this.#onAir;
    this.#isFreeNext = false;
    this.#turn = undefined;
    if (this.#owesRelease && (!onAir || stepAt(onAir.end, stepSeconds) <= stepIndex)) {
      const time = onAir?.end ?? endOfStep(stepIndex - 1, stepSeconds);
      requests.push(["release", node.number, time, onAir !== undefined && onAir.content === onAir.link.transfer]);
      this.#owesRelease = false;
    }
    for (const bidding of this.#biddings) {
      const priority = this.#priorityOf(bidding);
      if (priority === bidding.told) continue;
      const { grant, peer } = bidding.link;
      bidding.told = priority;
      requests.push(["bid", node.number, grant.link, peer.number, priority, grant.close]);
    }
  }

  takeTurn([, , link, start]: Turn): void {
    const bidding = this.#biddings.find((one) => one.link.grant.link === link);
    if (!bidding) return;
    this.#turn = { bidding, due: start };
    this.#owesRelease = true;
  }

  startSteps(stepIndex: number): void {
    this.#stepIndex = stepIndex;
    if (this.#turn?.bidding.link.closingStep !== stepIndex) return;
    this.#owesRelease = false;
    this.#isFreeNext = true;
  }

  nextSlot(until: number): number {
    const due = this.#onAir?.end ?? this.#turn?.due ?? Infinity;
    return due <= until && stepAt(due, this.#needs.stepSeconds) <= this.#stepIndex ? due : Infinity;
  }

  startSlot(): Slot | undefined {
    if (this.#onAir) {
      this.#finish(this.#onAir);
      return undefined;
    }
    const { bidding, due } = this.#turn as { bidding: Bidding; due: number };
    const { link } = bidding;
    const priority = due < link.grant.close ? this.#priorityOf(bidding) : Priority.none;
    if (priority === Priority.control) {
      const message = link.outbox.shift() as ControlMessage;
      this.#begin(message, HEADER_SIZE + message.size);
    } else if (priority !== Priority.none && bidding.told !== Priority.control) {
      return { link, due };
    } else {
      this.#turn = undefined;
    }
    return undefined;
  }

  fillSlot(choice: Sending | undefined): undefined {
    const { bidding } = this.#turn as { bidding: Bidding };
    bidding.hasDeclined = choice === undefined;
    if (!choice) this.#turn = undefined;
    else if (choice.transfer) bidding.link.outbox.push(choice.transfer);
    else this.#begin(choice, airSize(this.#needs.air, choice.packet) + (choice.header?.size ?? 0));
  }

  nextStep(): number {
    const onAir = this.#onAir;
    if (this.#isFreeNext || (this.#owesRelease && !onAir)) return AT_ONCE;
    for (const bidding of this.#biddings) if (this.#priorityOf(bidding) !== bidding.told) return AT_ONCE;
    return onAir ? stepAt(onAir.end, this.#needs.stepSeconds) : Infinity;
  }

  /** The channel has no slots, so none is starved. */
  skipSteps(): undefined {}

  mostSlots(link: LinkEnd): number {
    const { stepSeconds, air } = this.#needs;
    return link.carriesPackets ? 1 + Math.ceil((stepSeconds * this.#bytesASecond) / air.leastSize) : 0;
  }

  #priorityOf({ link, hasDeclined }: Bidding): number {
    if (link.outbox.length > 0) return Priority.control;
    if (!link.carriesPackets || link.priority === Priority.none || !this.#needs.mayHavePacket(link))
      return Priority.none;
    return link.priority ?? (hasDeclined ? Priority.doubtful : Priority.usual);
  }

  #begin(content: Transmission["content"], bytes: number): void {
    const turn = this.#turn as { bidding: Bidding; due: number };
    const { link } = turn.bidding;
    const { close } = link.grant;
    const start = turn.due;
    const { air, stepSeconds } = this.#needs;
    const isRounded = air.roundsToStep && content === link.transfer;
    const rounded = (time: number): number => (isRounded ? endOfStep(stepAt(time, stepSeconds), stepSeconds) : time);
    const whole = rounded(roundTime(start + bytes / this.#bytesASecond));
    this.#onAir = { link, content, start, end: Math.min(whole, close), fits: whole <= rounded(close) + TOLERANCE };
    turn.due = this.#onAir.end;
  }

  #finish({ link, content, start, end, fits }: Transmission): void {
    const { capture, control } = this.#needs;
    this.#onAir = undefined;
    if (!("isBroadcast" in content)) {
      if (fits) capture?.sent(link, end, content);
      if (fits) link.sendMessage(content, end);
      else link.countFragments(content, (end - start) * this.#bytesASecond);
      return;
    }
    const { packet, header } = content;
    if (!fits) {
      // A packet that cannot be finished is not started.
      link.offered++;
      link.chosen++;
      link.unsent++;
      content.onLost?.();
      return;
    }
    control.bytes += header?.size ?? 0;
    capture?.sent(link, end, packet, header);
    if (link.offer(link.isExpired(packet, end))) link.carryPacket(packet, end, header);
  }
}
