import { type Random, randomStream } from "../../src/base/random.js";
import { stepAt, TOLERANCE } from "../../src/base/time.js";
import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import { CARRIER, type Cargo, type FrameWriter } from "../../src/wire/frame.js";
import type { Grant, GrantedNode, LinkReport, Settings } from "../../src/wire/messages.js";
import type { Link } from "../api/protocol.js";
import type { HeldPacket } from "../packets/packet.js";
import type { ControlMessage } from "./control-message.js";

/** The number by which frames address one end of a link. */
export function endNumber(link: number, side: number): number {
  return 2 * link + side;
}

/** One node's side of a link: its counts, and its way to the peer. */
export class LinkEnd {
  readonly grant: Grant;
  readonly side: number;
  readonly own: GrantedNode;
  readonly peer: GrantedNode;
  /** Packets go only towards vehicles. */
  readonly towardsVehicle: boolean;
  readonly openingStep: number;
  readonly closingStep: number;
  /** What the protocol gets. The agent sets it when it takes the link. */
  view!: Link;
  /** Control messages that wait for airtime. */
  readonly outbox: ControlMessage[] = [];
  up = false;
  sent = 0;
  /** Of those sent. */
  lost = 0;
  received = 0;
  /** The packets that the protocol has been told of. */
  heard = 0;
  innovative = 0;
  starved = 0;
  messages = 0;
  messageBytes = 0;
  /** Leads to the peer's host. */
  readonly #writer: FrameWriter;
  readonly #otherEnd: number;
  readonly #loss: number;
  readonly #losses: Random | undefined;

  constructor({ air, seed, step }: Settings, grant: Grant, side: number, writer: FrameWriter) {
    this.grant = grant;
    this.side = side;
    this.own = grant.ends[side];
    this.peer = grant.ends[1 - side];
    this.towardsVehicle = this.peer.kind === "vehicle";
    this.openingStep = stepAt(grant.open, step);
    this.closingStep = stepAt(grant.close, step);
    this.#writer = writer;
    this.#otherEnd = endNumber(grant.link, 1 - side);
    this.#loss = air.loss;
    if (air.loss > 0 && this.towardsVehicle) this.#losses = randomStream(seed, "loss", String(this.#otherEnd));
  }

  lastsFrom(start: number, end: number): boolean {
    return this.up && this.grant.open <= start + TOLERANCE && end <= this.grant.close;
  }

  /** `time` is when it arrives, unless it is lost. */
  sendPacket(packet: HeldPacket, time: number, collides = false): void {
    this.sent++;
    if (collides || (this.#losses && this.#losses.double() < this.#loss)) this.lost++;
    else this.#emit(packet, time);
  }

  sendCarrier(bytes: Uint8Array): void {
    this.#emit({ id: 0, hops: 0, form: CARRIER, bytes }, this.grant.open);
  }

  sendMessage(message: ControlMessage, time: number): void {
    this.messages++;
    this.messageBytes += HEADER_SIZE + message.size;
    this.#emit(message, time);
  }

  report(): LinkReport {
    const { sent, received, lost, starved, messages, messageBytes } = this;
    return { link: this.grant.link, node: this.own.number, sent, received, lost, starved, messages, messageBytes };
  }

  #emit(cargo: Cargo, time: number): void {
    this.#writer.write(this.#otherEnd, time, cargo);
  }
}
