import { endOfStep, stepAt } from "../../src/base/time.js";
import { type AirInterface, airSize } from "../../src/radio/air/air-interface.js";
import type { FrameRequest, Outcome } from "../../src/radio/air/frames.js";
import { DIFS, frameTime } from "../../src/radio/air/phy.js";
import type { Settings } from "../../src/wire/messages.js";
import type { ControlMessage } from "./control-message.js";
import type { LinkEnd } from "./link-end.js";
import { OutgoingFrames } from "./outgoing-frames.js";
import { QueueDepth } from "./queue-depth.js";
import { type Sender, Sending, type Transmitter, type Work } from "./transmitter.js";

/** An open link towards a vehicle, and the last step in which the protocol had nothing for it. */
interface Lane {
  readonly link: LinkEnd;
  starvedIn: number;
}

/**
 * A node's side of the 802.11p channel. It keeps the radio's queue filled, asking its links in turn at the start of
 * each step and whenever one opens. The medium says when each frame goes, and who receives it.
 */
export class QueuedTransmitter implements Transmitter {
  readonly #sender: Sender;
  readonly #step: number;
  readonly #air: AirInterface;
  /** The least seconds for which a packet holds the channel. */
  readonly #turnTime: number;
  readonly #depth: QueueDepth;
  readonly #frames: OutgoingFrames;
  readonly #coming: LinkEnd[] = [];
  /** The oldest first, and whose turn is next. */
  readonly #lanes: Lane[] = [];
  #turn = 0;
  /** While the protocol chooses: what it sends meanwhile, which is to follow the packet. */
  #following: (() => void)[] | undefined;

  constructor(sender: Sender, { air, step }: Settings) {
    this.#sender = sender;
    this.#step = step;
    this.#air = air;
    this.#turnTime = (DIFS + frameTime(air.leastSize, air.bitRate as number)) / 1e6;
    this.#depth = new QueueDepth(step, this.#turnTime);
    this.#frames = new OutgoingFrames(sender, this.#depth, air.bitRate as number);
  }

  get isBusy(): boolean {
    return this.#frames.size > 0;
  }

  add(link: LinkEnd): void {
    this.#coming.push(link);
    this.#frames.links.set(link.grant.link, link);
  }

  remove(link: LinkEnd): void {
    const place = this.#lanes.findIndex((lane) => lane.link === link);
    if (place >= 0) this.#lanes.splice(place, 1);
    if (place >= 0 && place < this.#turn) this.#turn--;
    this.#frames.close(link);
  }

  /** Hosts keep in lockstep on this channel, so there is only ever one step. */
  *transmit(step: number): Work {
    const sender = this.#sender;
    let filling = endOfStep(step - 1, this.#step);
    this.#depth.startStep(step, filling);
    for (;;) {
      const opening = this.#coming[0]?.grant.open ?? Infinity;
      const timer = stepAt(sender.timerDue, this.#step) <= step ? sender.timerDue : Infinity;
      if (filling < Math.min(opening, timer)) {
        if (this.#lanes.length > 0) yield* this.#fill(filling, step);
        filling = Infinity;
      } else if (timer < opening) {
        this.#frames.isTimed = true;
        sender.fireTimer();
      } else if (opening < Infinity) {
        const link = this.#coming.shift() as LinkEnd;
        if (link.towardsVehicle && sender.isSilent) link.starved = 1 + link.closingStep - step;
        else if (link.towardsVehicle) this.#lanes.push({ link, starvedIn: Number.NaN });
        filling = opening;
        sender.open(link);
      } else {
        return;
      }
      if (sender.waits) yield;
      this.#frames.isTimed = false;
    }
  }

  post(link: LinkEnd, message: ControlMessage, time: number): void {
    if (this.#following) this.#following.push(() => this.#frames.addMessage(link, message, time, false));
    else this.#frames.addMessage(link, message, time, true);
  }

  broadcast(message: ControlMessage, time: number): void {
    this.#frames.addBeacon(message, time);
  }

  takeRequests(into: FrameRequest[]): void {
    const { requests } = this.#frames;
    if (requests.length > 0) for (const request of requests.splice(0)) into.push(request);
  }

  hear(outcome: Outcome): void {
    this.#frames.hear(outcome);
  }

  mostSlots(link: LinkEnd): number {
    return link.towardsVehicle ? this.#depth.ceiling : 0;
  }

  /** A link that had nothing is not asked again in this step, nor is one that must close before its turn would come. */
  *#fill(time: number, step: number): Work {
    const [sender, lanes, depth] = [this.#sender, this.#lanes, this.#depth];
    const following: (() => void)[] = [];
    for (let passed = 0; passed < lanes.length && depth.hasRoom(this.#frames.links.size); passed++) {
      if (this.#turn >= lanes.length) this.#turn = 0;
      const lane = lanes[this.#turn++];
      const { link } = lane;
      if (lane.starvedIn === step || time + (depth.queued + 1) * this.#turnTime > link.grant.close) continue;
      this.#following = following;
      let choice = sender.choose(link, time);
      while (sender.waits) {
        yield;
        choice = sender.choose(link, time);
      }
      this.#following = undefined;
      if (choice === undefined) {
        lane.starvedIn = step;
        link.starved++;
      } else {
        const sending = choice instanceof Sending ? choice : new Sending(choice, undefined, false);
        this.#frames.addPacket(link, sending, airSize(this.#air, sending.packet), time, lanes);
        passed = -1;
      }
      while (following.length > 0) following.shift()?.();
    }
  }
}
