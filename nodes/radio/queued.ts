import { endOfStep } from "../../src/base/time.js";
import { airSize } from "../../src/radio/air/air-interface.js";
import type { FrameRequest, Outcome } from "../../src/radio/air/frames.js";
import { DIFS, frameTime } from "../../src/radio/air/phy.js";
import type { ControlMessage } from "./control-message.js";
import type { LinkEnd } from "./link-end.js";
import { OutgoingFrames } from "./outgoing-frames.js";
import { QueueDepth } from "./queue-depth.js";
import { AT_ONCE, type Sending, type Slot, type Transmitter, type TransmitterNeeds } from "./transmitter.js";

/** An open link that carries packets, and the last step in which the protocol had nothing for it. */
interface LinkTurn {
  readonly link: LinkEnd;
  due: number;
  starvedIn: number;
}

/**
 * A node's side of a channel with a medium. It keeps the radio's queue filled, asking its links in turn at the start of
 * each step and whenever one opens. The medium says when each frame goes, and who receives it.
 */
export class QueuedTransmitter implements Transmitter {
  readonly #needs: TransmitterNeeds;
  /** The least seconds for which a packet holds the channel. */
  readonly #frameSeconds: number;
  readonly #depth: QueueDepth;
  readonly #frames: OutgoingFrames;
  /** The oldest link first. */
  readonly #turns: LinkTurn[] = [];
  /** The place of the link whose turn is next. */
  #nextTurn = 0;
  #stepIndex = -Infinity;
  /** When the queue is next to be filled in this step, and when it was last. */
  #fillDue = Infinity;
  #filledAt = -Infinity;
  /** How many links have had their turn since a packet was last queued. */
  #passed = 0;
  /** While the protocol chooses a packet: the messages that it sends meanwhile, which are to follow that packet. */
  #following: (() => void)[] | undefined;

  constructor(needs: TransmitterNeeds) {
    const { air, stepSeconds } = needs;
    this.#needs = needs;
    this.#frameSeconds = (DIFS + frameTime(air.leastSize, air.bitRate as number)) / 1e6;
    this.#depth = new QueueDepth(stepSeconds, this.#frameSeconds);
    this.#frames = new OutgoingFrames(needs, this.#depth);
  }

  add(link: LinkEnd): void {
    this.#frames.links.set(link.grant.link, link);
  }

  open(link: LinkEnd, isSilent: boolean): void {
    this.#fillDue = link.grant.open;
    if (!link.carriesPackets) return;
    if (isSilent) link.starved = 1 + link.closingStep - this.#stepIndex;
    else this.#turns.push({ link, due: link.grant.open, starvedIn: Number.NaN });
  }

  remove(link: LinkEnd): void {
    const place = this.#turns.findIndex((turn) => turn.link === link);
    if (place >= 0) this.#turns.splice(place, 1);
    if (place >= 0 && place < this.#nextTurn) this.#nextTurn--;
    this.#frames.close(link);
  }

  send(link: LinkEnd, message: ControlMessage): void {
    const { time } = this.#needs.clock;
    if (this.#following) this.#following.push(() => this.#frames.addMessage(link, message, time, false));
    else this.#frames.addMessage(link, message, time, true);
  }

  broadcast(message: ControlMessage): void {
    this.#frames.addBeacon(message, this.#needs.clock.time);
  }

  startSteps(stepIndex: number): void {
    this.#stepIndex = stepIndex;
    this.#fillDue = this.#startOf(stepIndex);
    this.#depth.startStep(stepIndex, this.#fillDue);
  }

  nextSlot(until: number): number {
    return this.#fillDue < until ? this.#fillDue : Infinity;
  }

  startSlot(): Slot | undefined {
    this.#filledAt = this.#fillDue;
    this.#fillDue = Infinity;
    this.#passed = 0;
    return this.#nextToAsk();
  }

  fillSlot(choice: Sending | undefined): Slot | undefined {
    const turn = this.#turns[this.#nextTurn - 1];
    if (choice?.transfer) {
      const { transfer } = choice;
      this.#following?.push(() => this.#frames.addMessage(turn.link, transfer, turn.due, false));
    } else if (choice) {
      this.#frames.addPacket(turn.link, choice, airSize(this.#needs.air, choice.packet), turn.due, this.#turns);
      this.#passed = 0;
    } else {
      turn.starvedIn = this.#stepIndex;
      turn.link.starved++;
    }
    for (const addMessage of this.#following ?? []) addMessage();
    this.#following = undefined;
    return this.#nextToAsk();
  }

  beforeTimer(): void {
    this.#frames.isTimed = true;
  }

  afterTimer(): void {
    this.#frames.isTimed = false;
  }

  nextStep(hasNothingToSend: boolean): number {
    return this.#frames.size > 0 || (this.#turns.length > 0 && !hasNothingToSend) ? AT_ONCE : Infinity;
  }

  /** The queue was empty in each of these steps, so every link had one turn in each, and was starved. */
  skipSteps(first: number, last: number): undefined {
    for (const { link } of this.#turns) {
      let lastAsked = last;
      while (lastAsked >= first && !this.#fits(link, this.#startOf(lastAsked))) lastAsked--;
      link.starved += lastAsked + 1 - first;
    }
    // A whole round ends where it began. At the start of the list, that is kept as its end, where a new link joins.
    if (this.#nextTurn === 0) this.#nextTurn = this.#turns.length;
  }

  mostSlots(link: LinkEnd): number {
    return link.carriesPackets ? this.#depth.ceiling : 0;
  }

  takeRequests(): FrameRequest[] {
    return this.#frames.requests.splice(0);
  }

  hear(outcome: Outcome): void {
    this.#frames.hear(outcome);
  }

  #startOf(stepIndex: number): number {
    return endOfStep(stepIndex - 1, this.#needs.stepSeconds);
  }

  /** Whether a packet that joins the queue at this time can go out before the link closes. */
  #fits(link: LinkEnd, time: number): boolean {
    return time + (this.#depth.queued + 1) * this.#frameSeconds <= link.grant.close;
  }

  /** A link for which the protocol had nothing is not asked about again in this step. */
  #nextToAsk(): Slot | undefined {
    const turns = this.#turns;
    while (this.#passed < turns.length && this.#depth.hasRoom(this.#frames.links.size)) {
      if (this.#nextTurn >= turns.length) this.#nextTurn = 0;
      const turn = turns[this.#nextTurn++];
      this.#passed++;
      if (turn.starvedIn === this.#stepIndex || turn.link.transfer || !this.#fits(turn.link, this.#filledAt)) continue;
      turn.due = this.#filledAt;
      this.#following = [];
      return turn;
    }
    return undefined;
  }
}
