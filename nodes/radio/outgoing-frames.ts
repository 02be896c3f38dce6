import { LIMITS } from "../../src/base/limits.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { FrameKind, type FrameRequest, type Outcome } from "../../src/radio/air/frames.js";
import { frameTime } from "../../src/radio/air/phy.js";
import { WHOLE } from "../../src/wire/frame.js";
import type { HeldPacket } from "../packets/packet.js";
import type { ControlMessage } from "./control-message.js";
import type { LinkEnd } from "./link-end.js";
import type { QueueDepth } from "./queue-depth.js";
import { assertRoomToBroadcast, type Sending, type TransmitterNeeds } from "./transmitter.js";

interface Outgoing {
  kind: FrameKind;
  /** Undefined unless the frame is for one peer. */
  link: LinkEnd | undefined;
  content: HeldPacket | ControlMessage;
  header: ControlMessage | undefined;
  bytes: number;
  /** False for a fragment of a message, other than its last. */
  isWhole: boolean;
  /** The links on which its packet was offered, until it first goes on the air. */
  offeredOn: readonly LinkEnd[];
  onLost: (() => void) | undefined;
}

const NO_LINKS: readonly LinkEnd[] = [];

function outgoing(kind: FrameKind, link: LinkEnd | undefined, content: Outgoing["content"], bytes: number): Outgoing {
  return { kind, link, content, header: undefined, bytes, isWhole: true, offeredOn: NO_LINKS, onLost: undefined };
}

function assertFits(what: string, bytes: number, advice: string): void {
  if (bytes <= LIMITS.frameBytes) return;
  throw new RangeError(`${what} takes ${bytes} bytes, and an 802.11 frame holds ${LIMITS.frameBytes}. ${advice}`);
}

/** What a node has handed to the medium. It stays here, and goes to a peer's host once the medium says it has arrived. */
export class OutgoingFrames {
  /** By number. A packet that has been on the air counts as lost on its link until it arrives. */
  readonly links = new Map<number, LinkEnd>();
  readonly requests: FrameRequest[] = [];
  /** Whether what is added now comes from a timer, and so has a moment of its own. */
  isTimed = false;
  readonly #needs: TransmitterNeeds;
  readonly #depth: QueueDepth;
  readonly #frames = new Map<number, Outgoing>();
  #count = 0;
  #beacons = 0;

  constructor(needs: TransmitterNeeds, depth: QueueDepth) {
    this.#needs = needs;
    this.#depth = depth;
  }

  get size(): number {
    return this.#frames.size;
  }

  /** `hearers` are the open links that carry packets, the oldest first. */
  addPacket(
    link: LinkEnd,
    sending: Sending,
    packetSize: number,
    time: number,
    hearers: readonly { link: LinkEnd }[],
  ): void {
    const { packet, header, isBroadcast } = sending;
    const bytes = packetSize + (header?.size ?? 0);
    assertFits(header ? "the packet with its header" : "the packet", bytes, "Lower content.blockSize");
    this.#depth.add(time);
    const frame = isBroadcast
      ? outgoing(FrameKind.broadcastPacket, undefined, packet, bytes)
      : outgoing(FrameKind.packet, link, packet, bytes);
    frame.header = header;
    frame.offeredOn = isBroadcast
      ? hearers.map((hearer) => hearer.link).filter(({ grant }) => grant.close >= time)
      : [link];
    for (const hearer of frame.offeredOn) {
      hearer.offered++;
      hearer.chosen++;
    }
    if (!isBroadcast) frame.onLost = sending.onLost;
    this.#request(frame, time, false);
  }

  /** One that is too long for a frame goes in fragments. */
  addMessage(link: LinkEnd, content: ControlMessage, time: number, isUrgent: boolean): void {
    if (!this.links.has(link.grant.link)) return;
    for (let left = HEADER_SIZE + content.size; left > 0; left -= LIMITS.frameBytes) {
      const frame = outgoing(FrameKind.message, link, content, Math.min(left, LIMITS.frameBytes));
      frame.isWhole = left <= LIMITS.frameBytes;
      this.#request(frame, Math.max(time, link.grant.open), isUrgent);
    }
  }

  addBeacon(content: ControlMessage, time: number): void {
    assertFits("the broadcast", HEADER_SIZE + content.size, "Send less, or use link.send, which goes in fragments");
    assertRoomToBroadcast(this.#beacons++);
    this.#request(outgoing(FrameKind.toAll, undefined, content, HEADER_SIZE + content.size), time, true);
  }

  /** Outcomes may come for a frame whose link has closed. */
  hear(outcome: Outcome): void {
    if (outcome[0] === "closed") {
      (this.links.get(outcome[2]) as LinkEnd).quality = outcome[3];
      return;
    }
    const [, , number, time] = outcome;
    const frame = this.#frames.get(number);
    if (!frame) return;
    if (outcome[0] === "sent") {
      if (outcome[4] === 1) this.#countFirstAttempt(frame, time, outcome[6]);
      this.#sent(frame, time, outcome[4], outcome[5], outcome[6]);
      if (frame.link) return;
    }
    this.#frames.delete(number);
    if (frame.kind === FrameKind.toAll) this.#beacons--;
    else if (frame.kind !== FrameKind.message) this.#depth.remove(time, true);
    if (outcome[0] === "done" && !outcome[4]) frame.onLost?.();
  }

  /** What still waits for the link is given up. A packet that was never on the air is not lost, but unsent. */
  close(link: LinkEnd): void {
    this.links.delete(link.grant.link);
    for (const [number, frame] of this.#frames) {
      if (frame.offeredOn.includes(link)) link.unsent++;
      if (frame.link !== link) continue;
      this.#frames.delete(number);
      if (frame.kind === FrameKind.packet) this.#depth.remove(link.grant.close, false);
      frame.onLost?.();
    }
  }

  #request(frame: Outgoing, time: number, isUrgent: boolean): void {
    this.#frames.set(this.#count, frame);
    const { kind, bytes } = frame;
    const link = frame.link?.grant.link ?? 0;
    this.requests.push([this.#needs.node.number, this.#count++, kind, link, bytes, time, isUrgent, this.isTimed]);
  }

  /** Counts what a frame puts on the air. Its repetitions are counted by the medium, as attempts. */
  #countFirstAttempt(frame: Outgoing, time: number, reached: readonly number[]): void {
    const { kind, link, bytes, header } = frame;
    const { control } = this.#needs;
    control.bytes += kind === FrameKind.toAll ? bytes : (header?.size ?? 0);
    if (kind === FrameKind.toAll) control.broadcasts++;
    else if (kind === FrameKind.message) (link as LinkEnd).messageBytes += frame.content.form === WHOLE ? 0 : bytes;
    else if (kind === FrameKind.packet) (link as LinkEnd).lost++;
    else this.#countBroadcastPacket(frame, time, reached);
    frame.offeredOn = NO_LINKS;
  }

  /** While the packet was in the queue, some links may have closed and others opened. */
  #countBroadcastPacket({ bytes, offeredOn }: Outgoing, time: number, reached: readonly number[]): void {
    const began = time - frameTime(bytes, this.#needs.air.bitRate as number) / 1e6;
    for (const [number, link] of this.links) {
      const hasArrived = reached.includes(number);
      const wasOffered = offeredOn.includes(link);
      if (hasArrived || (link.carriesPackets && link.lastsFrom(began, time))) {
        link.lost++;
        if (!wasOffered) link.offered++;
        if (!wasOffered && hasArrived) link.chosen++;
      } else if (wasOffered) {
        link.unsent++;
      }
    }
  }

  #sent(frame: Outgoing, time: number, attempt: number, addressed: number, reached: readonly number[]): void {
    const { kind, content, header } = frame;
    const { control, capture } = this.#needs;
    if (frame.isWhole) capture?.sent(frame.link, time, content, header, attempt > 1);
    if (kind === FrameKind.toAll) control.lost += addressed - reached.length;
    for (const number of reached) {
      const link = this.links.get(number) as LinkEnd;
      if (kind === FrameKind.toAll) {
        control[link.sendBroadcast(content as ControlMessage, time) ? "heard" : "lost"]++;
      } else if (kind === FrameKind.message) {
        if (frame.isWhole) link.carryMessage(content as ControlMessage, time);
      } else if (!link.losesPacket() && !link.isExpired(content, time)) {
        link.lost--;
        link.carryPacket(content as HeldPacket, time, header, kind === FrameKind.broadcastPacket);
      }
    }
  }
}
