import { RunError } from "../../src/base/errors.js";
import { endOfStep, stepAt } from "../../src/base/time.js";
import type { SourceBlocks } from "../../src/coding/source-blocks.js";
import type { NodePlan } from "../../src/mobility/mobility.js";
import { CARRIER, FrameRecord, MESSAGE } from "../../src/wire/frame.js";
import type { ControlReport } from "../../src/wire/messages.js";
import { checkedBehaviour, describeFault } from "../api/faults.js";
import type { Behaviour, Link, Node, Packet } from "../api/protocol.js";
import type { Download } from "../packets/download.js";
import { Inbox } from "../packets/inbox.js";
import type { HeldPacket, ReceivedPacket } from "../packets/packet.js";
import { type Author, PacketMaker } from "../packets/packet-maker.js";
import { SealedPacket, unseal } from "../packets/sealed-packet.js";
import { Capture } from "../radio/capture.js";
import { CHANNELS } from "../radio/channels.js";
import { decodeHeader, MessageRecord } from "../radio/control-message.js";
import type { LinkEnd } from "../radio/link-end.js";
import type { Choice, Sender, Transmitter, Work } from "../radio/transmitter.js";
import type { AgentSettings } from "./agent-settings.js";
import { type LinkOwner, LinkView } from "./link-view.js";
import { Metrics } from "./metrics.js";
import { NodeLog } from "./node-log.js";
import { nodeView, type ViewedAgent } from "./node-view.js";
import { sendingOf } from "./sending.js";
import { Timers } from "./timers.js";

/** A control message that has arrived. */
class Told {
  readonly time: number;
  readonly link: LinkEnd;
  readonly message: MessageRecord;

  constructor(record: FrameRecord, link: LinkEnd) {
    this.time = record.time;
    this.link = link;
    this.message = MessageRecord.of(record);
  }
}

type News = ReceivedPacket<LinkEnd> | Told;

/**
 * A node that runs a protocol: a state machine with no socket and no wall clock. To move it through some steps, call
 * `transmit`, then `accept` for what its peers sent, then `deliver`. While it `waits`, have its program answer, and
 * call `resume`.
 */
export abstract class Agent<Plan extends NodePlan = NodePlan> implements ViewedAgent, Author, LinkOwner, Sender {
  /** The agent whose protocol is running now. */
  static acting: Agent | undefined;
  readonly plan: Plan;
  readonly settings: AgentSettings;
  readonly log: NodeLog;
  readonly maker: PacketMaker;
  readonly transmitter: Transmitter;
  readonly capture: Capture | undefined;
  readonly view: Node;
  readonly timers = new Timers();
  readonly metrics = new Metrics();
  readonly control: ControlReport = { broadcasts: 0, bytes: 0, heard: 0, lost: 0 };
  /** Links that have not closed, in the order granted. */
  links: LinkEnd[] = [];
  /** Links that have closed, until the host takes them. */
  readonly closed: LinkEnd[] = [];
  time: number;
  leaves = Infinity;
  waits = false;
  /** What the protocol has yet to be told of. */
  protected readonly inbox = new Inbox<News>();
  #behaviour: Behaviour = {};
  #work: Work | undefined;
  /** What `next` last returned, and the packets that the radio has given up on, where the protocol has `onLost`. */
  #chosen: ReturnType<NonNullable<Behaviour["next"]>>;
  readonly #lost: [Packet, Link][] = [];
  /** The first step in which one of its links closes. */
  #nextClosing = Infinity;
  #leavingStep = Infinity;
  #hasLeft = false;
  #toldDecoded = false;

  constructor(plan: Plan, settings: AgentSettings) {
    this.plan = plan;
    this.settings = settings;
    this.time = plan.start;
    this.log = new NodeLog(settings.log !== "none");
    this.maker = new PacketMaker(this);
    this.transmitter = new CHANNELS[settings.air.channel].Transmitter(this, settings, plan.id);
    this.capture = settings.captured?.includes(plan.id) ? new Capture(plan, settings.file.blocks) : undefined;
    this.view = nodeView(this);
    if (plan.kind === "vehicle") this.leaveAt(plan.leave);
  }

  /** Of a vehicle. */
  abstract readonly download: Download | undefined;
  /** The file. It throws if this node does not have it. */
  abstract source(): SourceBlocks;
  protected abstract acceptPacket(link: LinkEnd, record: FrameRecord): void;
  protected abstract behaviourFor(node: Node): Behaviour;
  /** What to send in a slot when the protocol has no `next`. */
  protected abstract byDefault(): HeldPacket | undefined;

  get number(): number {
    return this.plan.number;
  }

  get isSilent(): boolean {
    return this.download !== undefined && !this.#behaviour.next;
  }

  get decoded(): boolean {
    return this.download?.decoded ?? true;
  }

  /** Valid once the download's ranks are settled. */
  rankAt(time: number): number {
    return this.download?.ranks.rankAt(time) ?? this.settings.file.blocks;
  }

  nameOf(node: number): string {
    return this.settings.names.get(node) as string;
  }

  headerOf(packet: HeldPacket): unknown {
    return packet instanceof FrameRecord ? decodeHeader(packet) : undefined;
  }

  leaveAt(time: number): void {
    this.leaves = Math.max(time, this.plan.start);
    this.#leavingStep = stepAt(this.leaves, this.settings.step);
    this.timers.endAt(this.leaves);
  }

  start(): void {
    this.act(() => {
      this.#behaviour = checkedBehaviour(this.behaviourFor(this.view));
      if (this.#behaviour.onDecoded && this.settings.openLoop && this.download)
        throw new TypeError("an open-loop protocol cannot have onDecoded");
      this.settings.review?.(this.#behaviour);
    });
  }

  /** Runs code of the protocol's, and turns its exception into the run's failure. */
  act(action: () => void): void {
    Agent.acting = this;
    try {
      action();
    } catch (error) {
      if (error instanceof RunError) throw error;
      const message = `the protocol failed at ${this.plan.id}, at ${this.time} s: ${describeFault(error)}`;
      throw new RunError(message, { cause: error });
    } finally {
      Agent.acting = undefined;
    }
  }

  assertOwn(): void {
    if (Agent.acting === this || Agent.acting === undefined) return;
    throw new TypeError(`this belongs to ${this.plan.id}. Keep each node's state inside vehicle() or infostation()`);
  }

  assertMayReadRank(): void {
    this.assertOwn();
    if (!this.settings.openLoop || !this.download) return;
    throw new TypeError("an open-loop protocol cannot read rank, decoded or innovative");
  }

  assertMaySend(): void {
    this.assertOwn();
    if (this.settings.openLoop) throw new TypeError("an open-loop protocol cannot send control messages");
  }

  /** Whether the protocol is told of what comes over this link. */
  hears(link: LinkEnd): boolean {
    return !(this.settings.openLoop && link.towardsVehicle);
  }

  catchUp(): void {
    this.assertMayReadRank();
    this.download?.ranks.settle();
  }

  addLink(link: LinkEnd): void {
    link.view = new LinkView(link, this);
    this.links.push(link);
    this.#nextClosing = Math.min(this.#nextClosing, link.closingStep);
    this.transmitter.add(link);
  }

  get timerDue(): number {
    return this.timers.due;
  }

  /** The first step in which it has something to do even with no link. */
  get nextWaking(): number {
    if (this.#hasLeft) return Infinity;
    if (this.transmitter.isBusy) return stepAt(this.time, this.settings.step);
    return Math.min(stepAt(this.timers.due, this.settings.step), this.#farewellStep);
  }

  /** The first step in which, by what is accepted so far, `deliver` has something to tell the protocol. */
  get nextNews(): number {
    const { first } = this.inbox;
    return Math.min(this.#farewellStep, this.#nextClosing, first ? stepAt(first.time, this.settings.step) : Infinity);
  }

  get #farewellStep(): number {
    return this.#behaviour.onLeave && !this.#hasLeft ? this.#leavingStep : Infinity;
  }

  /** Opens links, fires timers and fills slots. There must be no news before step `last`. */
  transmit(first: number, last: number): void {
    this.#work = this.transmitter.transmit(first, last);
    this.resume();
  }

  resume(): void {
    const work = this.#work;
    this.waits = false;
    if (work) this.act(() => work.next());
    if (!this.waits) this.#work = undefined;
  }

  open(link: LinkEnd): void {
    link.up = true;
    this.time = Math.max(this.time, link.grant.open);
    this.log.note(link.grant.open, "link-up", () => ({ peer: link.peer.id }));
    this.#behaviour.onLinkUp?.(link.view);
  }

  fireTimer(): void {
    this.time = Math.max(this.time, this.timers.due);
    this.timers.fire();
  }

  choose(link: LinkEnd, time: number): Choice {
    if (time > this.time) this.time = time;
    if (!this.#behaviour.next) return this.byDefault();
    const choice = this.#behaviour.next(link.view);
    if (choice === undefined || choice === null) return undefined;
    if (this.#behaviour.onLost) this.#chosen = choice;
    const packet = unseal(choice, this);
    if (packet) return packet;
    const sending = sendingOf(choice, this);
    this.control.bytes += sending.header?.size ?? 0;
    return sending;
  }

  reportOfLoss(link: LinkEnd, held: HeldPacket): (() => void) | undefined {
    if (!this.#behaviour.onLost) return undefined;
    const chosen = this.#chosen ?? new SealedPacket(held, this);
    const packet = "packet" in chosen ? chosen.packet : (chosen as Packet);
    return () => this.#lost.push([packet, link.view]);
  }

  /** Takes a record of a frame, which lasts until the next `deliver` and no longer. */
  accept(link: LinkEnd, record: FrameRecord): void {
    const { form } = record;
    if (form !== CARRIER) this.capture?.heard(link, record);
    if (form === CARRIER) this.transmitter.sense?.(link, record);
    else if (form === MESSAGE) this.inbox.add(new Told(record, link));
    else this.acceptPacket(link, record);
  }

  /** Tells the protocol what has arrived, and which links have closed, by the end of step `last`. */
  deliver(last: number): void {
    const { inbox, plan, settings } = this;
    const end = endOfStep(last, settings.step);
    this.time = Math.max(this.time, plan.kind === "vehicle" ? Math.min(end, plan.leave) : end);
    this.act(() => {
      while (inbox.first && stepAt(inbox.first.time, settings.step) <= last) this.#tell(inbox.take() as News);
      this.#tellLost();
      if (this.#behaviour.onDecoded && !this.#toldDecoded && this.download?.decoded) {
        this.#toldDecoded = true;
        this.#behaviour.onDecoded();
      }
      if (last < this.#nextClosing) return;
      for (const link of this.links) if (link.closingStep <= last) this.#close(link);
      this.#nextClosing = this.links.reduce((step, { closingStep }) => Math.min(step, closingStep), Infinity);
    });
    if (last < this.#leavingStep || this.#hasLeft) return;
    this.#hasLeft = true;
    this.#work = this.#leave();
    if (!this.waits) this.resume();
  }

  *#leave(): Work {
    while (this.timers.due < Infinity) {
      this.fireTimer();
      if (this.waits) yield;
    }
    this.#behaviour.onLeave?.();
  }

  #tell(arrival: News): void {
    const { link } = arrival;
    if (arrival instanceof Told) {
      this.#behaviour.onMessage?.(arrival.message.read(), link.view);
    } else {
      link.heard++;
      this.#behaviour.onPacket?.(new SealedPacket(arrival, this), link.view);
    }
  }

  #tellLost(): void {
    if (this.#lost.length > 0)
      for (const [packet, link] of this.#lost.splice(0)) this.#behaviour.onLost?.(packet, link);
  }

  #close(link: LinkEnd): void {
    this.links = this.links.filter((other) => other !== link);
    this.transmitter.remove(link);
    this.#tellLost();
    this.closed.push(link);
    this.log.note(link.grant.close, "link-down", () => {
      const { sent, received, innovative, starved, lost } = link;
      const rank = this.rankAt(link.grant.close);
      return { peer: link.peer.id, sent, received, innovative, starved, lost, rank, ...link.quality };
    });
    this.#behaviour.onLinkDown?.(link.view);
  }
}
