import { type Random, randomStream } from "../src/random.js";
import { stepAt, TOLERANCE } from "../src/time.js";
import { CARRIER, type Cargo, type FrameWriter, HEADER_SIZE } from "../src/wire/frame.js";
import type { Grant, GrantedNode } from "../src/wire/messages.js";
import type { Agent } from "./agent.js";
import { type ControlMessage, encodeMessage } from "./control-message.js";
import type { HeldPacket } from "./packet.js";
import type { Link } from "./protocol.js";

/** The number by which frames address one end of a link. */
export function endNumber(link: number, side: number): number {
  return 2 * link + side;
}

/** One node's side of a link: its counts, and its way to the peer. */
export class LinkEnd {
  readonly agent: Agent;
  readonly grant: Grant;
  readonly side: number;
  readonly peer: GrantedNode;
  /** Packets go only towards vehicles. */
  readonly towardsVehicle: boolean;
  readonly openingStep: number;
  readonly closingStep: number;
  readonly view: Link;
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
  readonly #losses: Random | undefined;

  constructor(agent: Agent, grant: Grant, side: number, writer: FrameWriter) {
    this.agent = agent;
    this.grant = grant;
    this.side = side;
    this.peer = grant.ends[1 - side];
    this.towardsVehicle = this.peer.kind === "vehicle";
    this.openingStep = stepAt(grant.open, agent.settings.step);
    this.closingStep = stepAt(grant.close, agent.settings.step);
    this.view = new LinkView(this);
    this.#writer = writer;
    this.#otherEnd = endNumber(grant.link, 1 - side);
    const { air, seed } = agent.settings;
    if (air.loss > 0 && this.towardsVehicle) this.#losses = randomStream(seed, "loss", String(this.#otherEnd));
  }

  lastsFrom(start: number, end: number): boolean {
    return this.up && this.grant.open <= start + TOLERANCE && end <= this.grant.close;
  }

  /** `time` is when it arrives, unless it is lost. */
  sendPacket(packet: HeldPacket, time: number, collides = false): void {
    this.sent++;
    if (collides || (this.#losses && this.#losses.double() < this.agent.settings.air.loss)) this.lost++;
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

  #emit(cargo: Cargo, time: number): void {
    this.#writer.write(this.#otherEnd, time, cargo);
  }
}

class LinkView implements Link {
  readonly peer: Link["peer"];
  readonly #end: LinkEnd;

  constructor(end: LinkEnd) {
    this.#end = end;
    this.peer = Object.freeze({ id: end.peer.id, kind: end.peer.kind });
  }

  get sent(): number {
    return this.#end.sent;
  }

  get received(): number {
    return this.#end.heard;
  }

  send(message: unknown): void {
    const { agent, outbox } = this.#end;
    agent.assertOwn();
    if (agent.settings.openLoop) throw new TypeError("an open-loop protocol cannot send control messages");
    outbox.push(encodeMessage(message));
  }
}
