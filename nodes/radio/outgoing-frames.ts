import { LIMITS } from "../../src/base/limits.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { FrameKind, type FrameRequest, type Outcome } from "../../src/radio/medium/frames.js";
import type { Cargo } from "../../src/wire/frame.js";
import type { ControlMessage } from "./control-message.js";
import type { LinkEnd } from "./link-end.js";
import type { QueueDepth } from "./queue-depth.js";
import { assertRoomToBroadcast, type Sender, type Sending } from "./transmitter.js";

/** A link, as the queue of frames keeps it. */
export interface Lane {
  readonly link: LinkEnd;
  /** Its packets that have gone to the peer's host. The rest of those sent are lost. */
  carried: number;
  /** The last step in which the protocol had nothing for it. */
  starvedIn: number;
}

interface Outgoing {
  kind: FrameKind;
  /** Of a unicast frame. */
  lane: Lane | undefined;
  cargo: Cargo;
  header: Cargo | undefined;
  /** False for a fragment of a message, other than its last. */
  isWhole: boolean;
  /** Of a broadcast packet: the highest link that counted it as sent when it was chosen. */
  lastCounted: number;
  reportLoss: (() => void) | undefined;
}

const PLAIN = { lane: undefined, header: undefined, isWhole: true, lastCounted: -1, reportLoss: undefined };

function assertFits(what: string, bytes: number, advice: string): void {
  if (bytes <= LIMITS.frameBytes) return;
  throw new RangeError(`${what} takes ${bytes} bytes, and an 802.11 frame holds ${LIMITS.frameBytes}. ${advice}`);
}

/** What a node has handed to the medium. It stays here, and goes to a peer's host once the medium says it has arrived. */
export class OutgoingFrames {
  readonly lanes = new Map<number, Lane>();
  requests: FrameRequest[] = [];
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
  addPacket(lane: Lane, sending: Sending, bare: number, time: number, hearers: readonly Lane[]): void {
    const { packet, header, isBroadcast } = sending;
    const bytes = bare + (header?.size ?? 0);
    assertFits(`the packet${header ? " with its header" : ""}`, bytes, "Lower content.blockSize");
    this.#depth.add(time);
    const frame: Outgoing = { ...PLAIN, kind: FrameKind.toVehicles, cargo: packet, header };
    if (isBroadcast) {
      for (const { link } of hearers) if (link.grant.close >= time) link.sent++;
      frame.lastCounted = hearers[hearers.length - 1].link.grant.link;
    } else {
      lane.link.sent++;
      [frame.kind, frame.lane] = [FrameKind.packet, lane];
      frame.reportLoss = this.#sender.reportOfLoss(lane.link, packet);
    }
    this.#request(frame, bytes, time, false);
  }

  /** One that is too long for a frame goes in fragments. */
  addMessage(link: LinkEnd, cargo: ControlMessage, time: number, isUrgent: boolean): void {
    const lane = this.lanes.get(link.grant.link);
    for (let left = HEADER_SIZE + cargo.size; lane && left > 0; left -= LIMITS.frameBytes) {
      const frame = { ...PLAIN, kind: FrameKind.message, lane, cargo, isWhole: left <= LIMITS.frameBytes };
      this.#request(frame, Math.min(left, LIMITS.frameBytes), Math.max(time, link.grant.open), isUrgent);
    }
  }

  addBeacon(cargo: ControlMessage, time: number): void {
    assertFits("the broadcast", HEADER_SIZE + cargo.size, "Send less, or use link.send, which goes in fragments");
    assertRoomToBroadcast(this.#beacons++);
    this.#request({ ...PLAIN, kind: FrameKind.toAll, cargo }, HEADER_SIZE + cargo.size, time, true);
  }

  /** Outcomes may come for a frame whose link has closed. */
  hear(outcome: Outcome): void {
    if (outcome[0] === "closed") {
      (this.lanes.get(outcome[2]) as Lane).link.quality = outcome[3];
      return;
    }
    const [, , number, time] = outcome;
    const frame = this.#frames.get(number);
    if (!frame) return;
    if (outcome[0] === "sent") {
      this.#sent(frame, time, outcome[4], outcome[5], outcome[6]);
      if (frame.lane) return;
    }
    this.#frames.delete(number);
    if (frame.kind === FrameKind.toAll) this.#beacons--;
    else if (frame.kind !== FrameKind.message) this.#depth.remove(time, true);
    if (outcome[0] === "done" && !outcome[4]) frame.reportLoss?.();
  }

  /** What still waits for the link is lost with it. */
  close(link: LinkEnd): void {
    const lane = this.lanes.get(link.grant.link) as Lane;
    this.lanes.delete(link.grant.link);
    link.lost = link.sent - lane.carried;
    for (const [number, frame] of this.#frames) {
      if (frame.lane !== lane) continue;
      this.#frames.delete(number);
      if (frame.kind === FrameKind.packet) this.#depth.remove(link.grant.close, false);
      frame.reportLoss?.();
    }
  }

  #request(frame: Outgoing, bytes: number, time: number, isUrgent: boolean): void {
    this.#frames.set(this.#count, frame);
    const link = frame.lane?.link.grant.link ?? 0;
    this.requests.push([this.#sender.number, this.#count++, frame.kind, link, bytes, time, isUrgent]);
  }

  #sent(frame: Outgoing, time: number, attempt: number, addressed: number, reached: readonly number[]): void {
    const { kind, cargo, header } = frame;
    const { control, capture } = this.#sender;
    if (frame.isWhole) capture?.sent(frame.lane?.link, time, cargo, header, attempt > 1);
    if (kind === FrameKind.toAll) {
      control.broadcasts++;
      control.bytes += HEADER_SIZE + (cargo as ControlMessage).size;
      control.lost += addressed - reached.length;
    }
    for (const number of reached) {
      const lane = this.lanes.get(number) as Lane;
      const { link } = lane;
      const arrival = Math.min(time, link.grant.close);
      if (kind === FrameKind.toAll) {
        control[link.sendBroadcast(cargo as ControlMessage, arrival) ? "heard" : "lost"]++;
      } else if (kind === FrameKind.message) {
        if (frame.isWhole) link.sendMessage(cargo as ControlMessage, arrival);
      } else {
        if (kind === FrameKind.toVehicles && number > frame.lastCounted) link.sent++;
        if (link.losesPacket()) continue;
        lane.carried++;
        link.carry(cargo, arrival, header, kind === FrameKind.toVehicles);
      }
    }
  }
}
