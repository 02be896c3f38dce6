import { Agenda } from "../../src/base/agenda.js";
import { LIMITS } from "../../src/base/limits.js";
import { endOfStep, roundTime, stepAt } from "../../src/base/time.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { airSize } from "../../src/radio/air/air-interface.js";
import type { HeldPacket } from "../packets/packet.js";
import type { ControlMessage } from "./control-message.js";
import { InFlight } from "./in-flight.js";
import type { LinkEnd } from "./link-end.js";
import type { Transmitter, TransmitterNeeds } from "./transmitter.js";

/** Gives the next of a series of packets at the moment at which it goes out, or nothing once the series is over. */
export type Series = (time: number) => HeldPacket | undefined;

/** What waits to go out on one link. */
interface Queue {
  readonly link: LinkEnd;
  /** In order. The blocks of a file have its number as their key, and a packet by itself has its own series. */
  readonly series: Map<number | Series, Series>;
  /** When its last transmission ends. */
  freeAt: number;
  /** Whether it is among the queues that wait for their turn. */
  isWaiting: boolean;
}

/**
 * The backhaul or cellular. Each link sends what is queued on it in order, with control messages ahead of packets. If
 * the node has a capacity, its links take turns at that, packet by packet. No protocol is asked anything, so a wire has
 * no slots in the node's timeline: it catches up with the clock whenever its queues change, and at the end of a step.
 */
export class WireTransmitter implements Transmitter {
  readonly #needs: TransmitterNeeds;
  readonly #queues = new Map<LinkEnd, Queue>();
  /** By the time at which their links are free. */
  readonly #waiting = new Agenda<Queue>();
  readonly #inFlight: InFlight;
  /** In bytes a second. */
  readonly #capacity: number;
  readonly #linkRate: number;
  /** When the node's capacity has room for another transmission. */
  #freeAt = -Infinity;
  #lastStep = -Infinity;

  constructor(needs: TransmitterNeeds) {
    this.#needs = needs;
    this.#inFlight = new InFlight(needs.stepSeconds);
    this.#capacity = (needs.capacity ?? Infinity) / 8;
    this.#linkRate = Math.min((needs.air.bitRate as number) / 8, this.#capacity);
  }

  add(link: LinkEnd): void {
    this.#queues.set(link, { link, series: new Map(), freeAt: link.grant.open, isWaiting: false });
  }

  remove(link: LinkEnd): void {
    this.#queues.delete(link);
  }

  send(link: LinkEnd, message: ControlMessage): void {
    this.#change(link, () => link.outbox.push(message));
  }

  broadcast(): void {
    throw new TypeError("the server cannot broadcast. Call send() on each of node.links that is to hear the message");
  }

  push(link: LinkEnd, packet: HeldPacket): void {
    const unsent = [packet];
    const once: Series = () => unsent.pop();
    this.#change(link, ({ series }) => {
      if (series.set(once, once).size <= LIMITS.waitingPushes) return;
      throw new RangeError(`${LIMITS.waitingPushes} packets wait on the link to ${link.peer.id}, which is the limit`);
    });
  }

  /** Queues blocks of a file. They take the place of any that are still queued of the same file. */
  pushBlocks(link: LinkEnd, file: number, blocks: Series): void {
    this.#change(link, ({ series }) => series.set(file, blocks));
  }

  cancelBlocks(link: LinkEnd, file: number): void {
    this.#change(link, ({ series }) => series.delete(file));
  }

  hasBlocksQueued(link: LinkEnd, file: number): boolean {
    this.#sendUntil(this.#needs.clock.time);
    return this.#queues.get(link)?.series.has(file) ?? false;
  }

  startSteps(_: number, last: number): void {
    this.#lastStep = last;
  }

  nextSlot(): number {
    return Infinity;
  }

  startSlot(): undefined {}

  fillSlot(): undefined {}

  endSteps(): void {
    this.#sendUntil(endOfStep(this.#lastStep, this.#needs.stepSeconds));
    this.#inFlight.deliverThrough(this.#lastStep);
  }

  nextStep(): number {
    return stepAt(Math.min(this.#nextStart, this.#inFlight.due), this.#needs.stepSeconds);
  }

  skipSteps(): undefined {}

  mostSlots(): number {
    return 0;
  }

  get #nextStart(): number {
    return Math.max(this.#waiting.due, this.#freeAt);
  }

  /** Changes what is queued on a link, at the present moment. Nothing happens if the link has closed. */
  #change(link: LinkEnd, change: (queue: Queue) => void): void {
    const { time } = this.#needs.clock;
    const queue = this.#queues.get(link);
    if (!queue) return;
    this.#sendUntil(time);
    change(queue);
    if (queue.isWaiting) return;
    queue.isWaiting = true;
    this.#waiting.add(Math.max(time, queue.freeAt), queue);
  }

  /** Starts every transmission that is due by this time. */
  #sendUntil(time: number): void {
    for (let start = this.#nextStart; start <= time; start = this.#nextStart) {
      const queue = this.#waiting.take();
      queue.isWaiting = this.#sendNext(queue, start);
      if (queue.isWaiting) this.#waiting.add(queue.freeAt, queue);
    }
  }

  /** Says whether there was anything to send. What could not arrive before its link closes is not sent. */
  #sendNext(queue: Queue, start: number): boolean {
    const { air, capture } = this.#needs;
    const { link } = queue;
    const message = link.outbox.shift();
    const packet = message ? undefined : this.#nextPacket(queue, start);
    const size = message ? HEADER_SIZE + message.size : packet && airSize(air, packet);
    if (size === undefined) return false;
    const end = start + size / this.#linkRate;
    const arrival = roundTime(end + air.delay);
    if (arrival > link.grant.close) {
      link.outbox.length = 0;
      queue.series.clear();
      return false;
    }
    queue.freeAt = end;
    this.#freeAt = start + size / this.#capacity;
    capture?.sent(link, roundTime(end), (message ?? packet) as ControlMessage | HeldPacket);
    this.#inFlight.add(arrival, () => {
      if (!this.#queues.has(link)) return;
      if (message) link.sendMessage(message, arrival);
      else if (link.offer()) link.carryPacket(packet as HeldPacket, arrival);
    });
    return true;
  }

  #nextPacket({ link, series }: Queue, time: number): HeldPacket | undefined {
    for (const [key, next] of series) {
      const packet = next(roundTime(time));
      if (packet && !link.isExpired(packet, time)) return packet;
      series.delete(key);
    }
    return undefined;
  }
}
