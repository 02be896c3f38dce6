import { endOfStep, stepAt } from "../../src/base/time.js";
import type { NodePlan } from "../../src/mobility/mobility.js";
import { CARRIER, type FrameRecord, MESSAGE } from "../../src/wire/frame.js";
import type { ControlReport } from "../../src/wire/messages.js";
import { checkedBehaviour } from "../api/faults.js";
import { Port } from "../api/layers.js";
import type { Behaviour, Node } from "../api/protocol.js";
import { Inbox } from "../packets/inbox.js";
import type { Library } from "../packets/library.js";
import type { HeldPacket } from "../packets/packet.js";
import { SealedPacket } from "../packets/sealed-packet.js";
import { Capture } from "../radio/capture.js";
import { CHANNELS } from "../radio/channels.js";
import type { LinkEnd } from "../radio/link-end.js";
import { type Choice, type Sender, Sending, type Transmitter, type Work } from "../radio/transmitter.js";
import type { AgentSettings } from "./agent-settings.js";
import { Idleness } from "./idleness.js";
import { LinkView } from "./link-view.js";
import { type News, Told } from "./news.js";
import { NodeState } from "./node-state.js";
import { nodeView, type ViewedAgent } from "./node-view.js";
import { type Chooser, Outlet } from "./outlet.js";

/**
 * A node that runs a protocol: a state machine with no socket and no wall clock. To move it through some steps, call
 * `transmit`, then `accept` for what its peers sent, then `deliver`. While it `waits`, have its program answer, and
 * call `resume`.
 */
export abstract class Agent<Plan extends NodePlan = NodePlan>
  extends NodeState<Plan>
  implements ViewedAgent, Chooser, Sender
{
  readonly transmitter: Transmitter;
  readonly capture: Capture | undefined;
  readonly outlet: Outlet;
  readonly view: Node;
  readonly control: ControlReport = { broadcasts: 0, bytes: 0, heard: 0, lost: 0 };
  /** Links that have not closed, in the order granted. */
  links: LinkEnd[] = [];
  /** Links that have closed, until the host takes them. */
  readonly closed: LinkEnd[] = [];
  /** Packets, on the links that have closed. */
  sent = 0;
  leaves = Infinity;
  /** What the protocol has yet to be told of. */
  protected readonly inbox = new Inbox<News>();
  readonly #isSystematic = this.settings.coded[0].code.systematic === true;
  readonly #idleness: Idleness | undefined;
  #work: Work | undefined;
  /** The first step in which one of its links closes. */
  #nextClosing = Infinity;
  #leavingStep = Infinity;
  #hasLeft = false;

  constructor(plan: Plan, settings: AgentSettings, library: Library) {
    super(plan, settings, library);
    this.transmitter = new CHANNELS[settings.air.channel].Transmitter(this, settings, plan.id);
    this.capture = settings.captured?.includes(plan.id) ? new Capture(plan, settings.files) : undefined;
    this.outlet = new Outlet(this);
    this.view = nodeView(this);
    const isReactive = settings.definition.reactive && plan.kind === "vehicle" && settings.relays && !settings.openLoop;
    this.#idleness = isReactive ? new Idleness(this.transmitter) : undefined;
    if (plan.kind === "vehicle") this.leaveAt(plan.leave);
  }

  protected abstract acceptPacket(link: LinkEnd, record: FrameRecord): void;
  protected abstract behaviourFor(node: Node): Behaviour;
  abstract byDefault(): HeldPacket | undefined;

  get number(): number {
    return this.plan.number;
  }

  get isSilent(): boolean {
    return this.plan.kind === "vehicle" && !this.behaviour.next;
  }

  leaveAt(time: number): void {
    this.leaves = Math.max(time, this.plan.start);
    this.#leavingStep = stepAt(this.leaves, this.settings.step);
    this.timers.endAt(this.leaves);
  }

  start(): void {
    this.act(() => {
      this.behaviour = checkedBehaviour(this.behaviourFor(this.view));
      for (const hooks of this.layers.joined) checkedBehaviour(hooks);
      if (this.behaviour.onDecoded && this.settings.openLoop && this.plan.kind === "vehicle")
        throw new TypeError("an open-loop protocol cannot have onDecoded");
      this.behaviour = this.settings.review?.(this.behaviour, this.layers) ?? this.behaviour;
    });
    const byTime = new Map<number, number[]>();
    for (const file of this.behaviour.onFile ? this.holdings.concerns : []) {
      const { at, expires, answers } = this.settings.files[file];
      if (answers !== undefined && this.holdings.toAnswer.has(answers)) continue;
      const time = Math.max(at, this.time);
      if (time < expires && !byTime.get(time)?.push(file)) byTime.set(time, [file]);
    }
    for (const [time, files] of byTime) {
      this.at(time, () => {
        for (const file of files) this.behaviour.onFile?.(this.fileView(file));
      });
    }
  }

  addLink(link: LinkEnd): void {
    this.#idleness?.stir();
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
    if (this.transmitter.isBusy || this.buffer?.isAwaited) return stepAt(this.time, this.settings.step);
    return Math.min(stepAt(this.timers.due, this.settings.step), this.#farewellStep);
  }

  /** The first step in which, by what is accepted so far, `deliver` has something to tell the protocol. */
  get nextNews(): number {
    const { first } = this.inbox;
    return Math.min(this.#farewellStep, this.#nextClosing, first ? stepAt(first.time, this.settings.step) : Infinity);
  }

  get #farewellStep(): number {
    return this.behaviour.onLeave && !this.#hasLeft ? this.#leavingStep : Infinity;
  }

  /** Opens links, fires timers and fills slots. There must be no news before step `last`. */
  transmit(first: number, last: number): void {
    if (this.#idleness && last < this.#idleness.until) return;
    this.#idleness?.catchUp(first - 1);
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
    this.#idleness?.stir();
    link.up = true;
    this.time = Math.max(this.time, link.grant.open);
    this.log.note(link.grant.open, "link-up", () => ({ peer: link.peer.id }));
    this.behaviour.onLinkUp?.(link.view);
  }

  fireTimer(): void {
    this.time = Math.max(this.time, this.timers.due);
    this.#idleness?.stir();
    this.timers.fire();
  }

  choose(link: LinkEnd, time: number): Choice {
    if (time > this.time) this.time = time;
    const idleness = this.#idleness;
    if (!this.#isSystematic && !idleness) return this.outlet.choose(link);
    if (idleness?.has(link)) return undefined;
    if (this.#isSystematic) this.maker.link = link;
    const choice = this.outlet.choose(link);
    if (!this.waits) this.maker.link = undefined;
    if (this.#isSystematic && choice instanceof Sending && choice.isBroadcast) {
      const closings = this.links.map(({ up, towardsVehicle, grant }) => (up && towardsVehicle ? grant.close : time));
      this.maker.plainBlocks.noteBroadcast(link, choice.packet, Math.max(...closings));
    }
    if (this.outlet.hadNothing) idleness?.add(link);
    else idleness?.stir();
    return choice;
  }

  reportOfLoss(link: LinkEnd, held: HeldPacket): (() => void) | undefined {
    return this.outlet.reportOfLoss(link, held);
  }

  /** Takes a record of a frame, which lasts until the next `deliver` and no longer. */
  accept(link: LinkEnd, record: FrameRecord): void {
    const { form } = record;
    if (form !== CARRIER) this.capture?.heard(link, record);
    if (form === CARRIER) this.transmitter.sense?.(link, record);
    else if (form !== MESSAGE) this.acceptPacket(link, record);
    else if (!link.isForeign) this.inbox.add(new Told(record, link));
  }

  /** Tells the protocol what has arrived, and which links have closed, by the end of step `last`. */
  deliver(last: number): void {
    const idleness = this.#idleness;
    if (!idleness) {
      this.#deliver(last);
    } else if (this.inbox.first || last >= idleness.until) {
      const isStirred = this.inbox.first || last >= this.#nextClosing || this.buffer?.isAwaited || this.outlet.hasLost;
      idleness.catchUp(last);
      this.#deliver(last);
      if (isStirred) idleness.stir();
      else
        idleness.settle(
          this.links,
          Math.min(this.#nextClosing, this.#leavingStep, stepAt(this.timers.due, this.settings.step)),
        );
    }
  }

  #deliver(last: number): void {
    const { inbox, plan, settings, behaviour, holdings } = this;
    const end = endOfStep(last, settings.step);
    this.time = Math.max(this.time, plan.kind === "vehicle" ? Math.min(end, plan.leave) : end);
    this.act(() => {
      while (inbox.first && stepAt(inbox.first.time, settings.step) <= last) this.#tell(inbox.take() as News);
      this.outlet.tellLost();
      for (const file of behaviour.onDecoded || holdings.toAnswer.size > 0 ? holdings.takeDecoded() : []) {
        behaviour.onDecoded?.(this.fileView(file));
        const response = holdings.answer(file);
        if (response !== undefined) behaviour.onFile?.(this.fileView(response));
      }
      if (last < this.#nextClosing) return;
      for (const link of this.links) if (link.closingStep <= last) this.#close(link);
      this.#nextClosing = this.links.reduce((step, { closingStep }) => Math.min(step, closingStep), Infinity);
    });
    const isLeaving = last >= this.#leavingStep && !this.#hasLeft;
    if (!isLeaving && !this.buffer?.isAwaited) return;
    this.#hasLeft ||= isLeaving;
    this.#work = this.#endStep(isLeaving);
    if (!this.waits) this.resume();
  }

  *#endStep(isLeaving: boolean): Work {
    if (this.buffer) yield* this.buffer.admit();
    if (!isLeaving) return;
    while (this.timers.due < Infinity) {
      this.fireTimer();
      if (this.waits) yield;
    }
    this.behaviour.onLeave?.();
  }

  #tell(arrival: News): void {
    if (arrival instanceof Told) {
      const { message, view, time } = arrival;
      const { port } = message;
      if (port !== Port.builtIn) this.stepWaits.hear(this.time, view, message.createdAt, time);
      this.layers.receiving = port;
      this.behaviour.onMessage?.(message.read(), view);
      this.layers.receiving = undefined;
    } else {
      const { link } = arrival;
      const packet = new SealedPacket(arrival, this);
      link.heard++;
      this.buffer?.offer(packet);
      this.behaviour.onPacket?.(packet, link.view);
    }
  }

  #close(link: LinkEnd): void {
    this.links = this.links.toSpliced(this.links.indexOf(link), 1);
    this.transmitter.remove(link);
    this.outlet.tellLost();
    this.closed.push(link);
    this.sent += link.sent;
    this.log.note(link.grant.close, "link-down", () => {
      const { sent, received, innovative, starved, lost, unsent } = link;
      const rank = this.rankAt(link.grant.close);
      return {
        peer: link.peer.id,
        sent,
        received,
        innovative,
        starved,
        lost,
        rank,
        ...link.quality,
        ...(unsent > 0 && { unsent }),
      };
    });
    this.behaviour.onLinkDown?.(link.view);
  }
}
