import { LIMITS } from "../../src/base/limits.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { FrameKind, type FrameRequest, type Outcome } from "../../src/radio/medium/frames.js";
import type { Cargo } from "../../src/wire/frame.js";
import type { ControlMessage } from "./control-message.js";
import type { LinkEnd } from "./link-end.js";
import type { QueueDepth } from "./queue-depth.js";
import { assertRoomToBroadcast, type Sender, type Sending } from "./transmitter.js";

interface Outgoing {
  kind: FrameKind;
  /** Of a unicast frame. */
  link: LinkEnd | undefined;
  cargo: Cargo;
  header: Cargo | undefined;
  /** False for a fragment of a message, other than its last. */
  isWhole: boolean;
  /** Of a broadcast packet: the highest link that counted it as sent when it was chosen. */
  lastCounted: number;
  reportLoss: (() => void) | undefined;
}

function outgoing(kind: FrameKind, link: LinkEnd | undefined, cargo: Cargo, header?: Cargo): Outgoing {
  return { kind, link, cargo, header, isWhole: true, lastCounted: -1, reportLoss: undefined };
}

function assertFits(what: string, bytes: number, advice: string): void {
  if (bytes <= LIMITS.frameBytes) return;
  throw new RangeError(`${what} takes ${bytes} bytes, and an 802.11 frame holds ${LIMITS.frameBytes}. ${advice}`);
}

/** What a node has handed to the medium. It stays here, and goes to a peer's host once the medium says it has arrived. */
export class OutgoingFrames {
  /** By number. Until one closes, all that was sent on it and has not been carried counts as lost. */
  readonly links = new Map<number, LinkEnd>();
  readonly requests: FrameRequest[] = [];
  /** Whether what is added now comes from a timer, and so has a moment of its own. */
  isTimed = false;
  readonly #sender: Sender;
  readonly #depth: QueueDepth;
  readonly #frames = new Map<number, Outgoing>();
  #count = 0;
  #beacons = 0;

  constructor(sender: Sender, depth: QueueDepth) {
    this.#sender = sender;
    this.#depth = depth;
  }

  get size(): number {
    return this.#frames.size;
  }

  /** `hearers` are the open links towards vehicles, the oldest first. */
  addPacket(link: LinkEnd, sending: Sending, bare: number, time: number, hearers: readonly { link: LinkEnd }[]): void {
    const { packet, header, isBroadcast } = sending;
    const bytes = bare + (header?.size ?? 0);
    assertFits(header ? "the packet with its header" : "the packet", bytes, "Lower content.blockSize");
    this.#depth.add(time);
    const frame = outgoing(
      isBroadcast ? FrameKind.toVehicles : FrameKind.packet,
      isBroadcast ? undefined : link,
      packet,
      header,
    );
    if (isBroadcast) {
      for (const hearer of hearers) if (hearer.link.grant.close >= time) hearer.link.offer(true);
      frame.lastCounted = hearers[hearers.length - 1].link.grant.link;
    } else {
      link.offer(true);
      frame.reportLoss = this.#sender.reportOfLoss(link, packet);
    }
    this.#request(frame, bytes, time, false);
  }

  /** One that is too long for a frame goes in fragments. */
  addMessage(link: LinkEnd, cargo: ControlMessage, time: number, isUrgent: boolean): void {
    if (!this.links.has(link.grant.link)) return;
    for (let left = HEADER_SIZE + cargo.size; left > 0; left -= LIMITS.frameBytes) {
      const frame = outgoing(FrameKind.message, link, cargo);
      frame.isWhole = left <= LIMITS.frameBytes;
      this.#request(frame, Math.min(left, LIMITS.frameBytes), Math.max(time, link.grant.open), isUrgent);
    }
  }

  addBeacon(cargo: ControlMessage, time: number): void {
    assertFits("the broadcast", HEADER_SIZE + cargo.size, "Send less, or use link.send, which goes in fragments");
    assertRoomToBroadcast(this.#beacons++);
    this.#request(outgoing(FrameKind.toAll, undefined, cargo), HEADER_SIZE + cargo.size, time, true);
  }

  /** Outcomes may come for a frame whose link has closed. */
  hear(outcome: Outcome): void {
    if (outcome[0] === "closed") {
      (this.links.get(outcome[2]) as LinkEnd).quality = outcome[3];
      return;
    }
    const { 2: number, 3: time } = outcome;
    const frame = this.#frames.get(number);
    if (!frame) return;
    if (outcome[0] === "sent") {
      this.#sent(frame, time, outcome[4], outcome[5], outcome[6]);
      if (frame.link) return;
    }
    this.#frames.delete(number);
    if (frame.kind === FrameKind.toAll) this.#beacons--;
    else if (frame.kind !== FrameKind.message) this.#depth.remove(time, true);
    if (outcome[0] === "done" && !outcome[4]) frame.reportLoss?.();
  }

  /** What still waits for the link is lost with it. */
  close(link: LinkEnd): void {
    this.links.delete(link.grant.link);
    for (const [number, frame] of this.#frames) {
      if (frame.link !== link) continue;
      this.#frames.delete(number);
      if (frame.kind === FrameKind.packet) this.#depth.remove(link.grant.close, false);
      frame.reportLoss?.();
    }
  }

  #request(frame: Outgoing, bytes: number, time: number, isUrgent: boolean): void {
    this.#frames.set(this.#count, frame);
    const link = frame.link?.grant.link ?? 0;
    this.requests.push([this.#sender.number, this.#count++, frame.kind, link, bytes, time, isUrgent, this.isTimed]);
  }

  #sent(frame: Outgoing, time: number, attempt: number, addressed: number, reached: readonly number[]): void {
    const { kind, cargo, header } = frame;
    const { control, capture } = this.#sender;
    if (frame.isWhole) capture?.sent(frame.link, time, cargo, header, attempt > 1);
    if (kind === FrameKind.toAll) {
      control.broadcasts++;
      control.bytes += HEADER_SIZE + (cargo as ControlMessage).size;
      control.lost += addressed - reached.length;
    }
    for (const number of reached) {
      const link = this.links.get(number) as LinkEnd;
      if (kind === FrameKind.toAll) {
        control[link.sendBroadcast(cargo as ControlMessage, time) ? "heard" : "lost"]++;
      } else if (kind === FrameKind.message) {
        if (frame.isWhole) link.sendMessage(cargo as ControlMessage, time);
      } else {
        if (kind === FrameKind.toVehicles && number > frame.lastCounted) link.offer(true);
        if (link.losesPacket() || link.isExpired(cargo, time)) continue;
        link.lost--;
        link.carry(cargo, time, header, kind === FrameKind.toVehicles);
      }
    }
  }
}
