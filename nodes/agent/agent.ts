import { RunError } from "../../src/base/errors.js";
import { endOfStep, stepAt } from "../../src/base/time.js";
import type { SourceBlocks } from "../../src/coding/source-blocks.js";
import type { NodePlan } from "../../src/mobility/mobility.js";
import { type FrameRecord, MESSAGE } from "../../src/wire/frame.js";
import { checkedBehaviour, describeFault } from "../api/faults.js";
import type { Behaviour, Node } from "../api/protocol.js";
import type { Download } from "../packets/download.js";
import { Inbox } from "../packets/inbox.js";
import { Arrival, type HeldPacket, isPacket } from "../packets/packet.js";
import { type Author, PacketMaker } from "../packets/packet-maker.js";
import { SealedPacket, unseal } from "../packets/sealed-packet.js";
import { CHANNELS } from "../radio/channels.js";
import { decodeMessage } from "../radio/control-message.js";
import type { LinkEnd } from "../radio/link-end.js";
import { Broadcast, type Sender, type Transmitter } from "../radio/transmitter.js";
import type { AgentSettings } from "./agent-settings.js";
import { type LinkOwner, LinkView } from "./link-view.js";
import { NodeLog } from "./node-log.js";
import { nodeView, type ViewedAgent } from "./node-view.js";

/**
 * A node that runs a protocol: a state machine with no socket and no wall clock. To move it through some steps, call
 * `transmit`, then `accept` for what its peers sent, then `deliver`.
 */
export abstract class Agent<Plan extends NodePlan = NodePlan> implements ViewedAgent, Author, LinkOwner, Sender {
  /** The agent whose protocol is running now. */
  static acting: Agent | undefined;
  readonly plan: Plan;
  readonly settings: AgentSettings;
  readonly log: NodeLog;
  readonly maker: PacketMaker;
  readonly transmitter: Transmitter;
  readonly view: Node;
  /** Links that have not closed, in the order granted. */
  links: LinkEnd[] = [];
  /** Links that have closed, until the host takes them. */
  readonly closed: LinkEnd[] = [];
  time: number;
  /** What the protocol has yet to be told of. */
  protected readonly inbox = new Inbox<Arrival<LinkEnd>>();
  #behaviour: Behaviour = {};

  constructor(plan: Plan, settings: AgentSettings) {
    this.plan = plan;
    this.settings = settings;
    this.time = plan.start;
    this.log = new NodeLog(settings.log !== "none");
    this.maker = new PacketMaker(this);
    this.transmitter = new CHANNELS[settings.air.channel].Transmitter(this, settings, plan.id);
    this.view = nodeView(this);
  }

  /** Of a vehicle. */
  abstract readonly download: Download | undefined;
  /** The file. It throws if this node does not have it. */
  abstract source(): SourceBlocks;
  protected abstract acceptPacket(link: LinkEnd, record: FrameRecord): void;
  protected abstract behaviourFor(node: Node): Behaviour;
  /** What to send in a slot when the protocol has no `next`. */
  protected abstract byDefault(): HeldPacket | undefined;

  get decoded(): boolean {
    return this.download?.decoded ?? true;
  }

  /** Valid once the download's ranks are settled. */
  rankAt(time: number): number {
    return this.download?.ranks.rankAt(time) ?? this.settings.file.blocks;
  }

  start(): void {
    this.act(() => {
      this.#behaviour = checkedBehaviour(this.behaviourFor(this.view));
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
    this.transmitter.add(link);
  }

  /** The first step in which, by what is accepted so far, `deliver` has something to tell the protocol. */
  get nextNews(): number {
    const { first } = this.inbox;
    let step = first ? stepAt(first.time, this.settings.step) : Infinity;
    for (const link of this.links) step = Math.min(step, link.closingStep);
    return step;
  }

  /** Opens links and fills slots. There must be no news before step `last`. */
  transmit(first: number, last: number): void {
    this.act(() => this.transmitter.transmit(first, last));
  }

  open(link: LinkEnd): void {
    link.up = true;
    this.time = Math.max(this.time, link.grant.open);
    this.log.note(link.grant.open, "link-up", () => ({ peer: link.peer.id }));
    this.#behaviour.onLinkUp?.(link.view);
  }

  choose(link: LinkEnd, time: number): HeldPacket | Broadcast | undefined {
    if (time > this.time) this.time = time;
    if (!this.#behaviour.next) return this.byDefault();
    const choice = this.#behaviour.next(link.view);
    if (choice === undefined || choice === null) return undefined;
    const packet = unseal(choice, this);
    if (packet) return packet;
    const forAll = unseal((choice as { broadcast?: unknown }).broadcast, this);
    if (forAll) return new Broadcast(forAll);
    throw new TypeError("next() must return a packet that this node holds, { broadcast: packet }, or nothing");
  }

  /** Takes a record of a frame, which lasts until the next `deliver` and no longer. */
  accept(link: LinkEnd, record: FrameRecord): void {
    if (record.form === MESSAGE) this.inbox.add(new Arrival(record.memory, record.at, link));
    else this.acceptPacket(link, record);
  }

  /** Tells the protocol what has arrived, and which links have closed, by the end of step `last`. */
  deliver(last: number): void {
    const { inbox, plan, settings } = this;
    const end = endOfStep(last, settings.step);
    this.time = Math.max(this.time, plan.kind === "vehicle" ? Math.min(end, plan.leave) : end);
    this.act(() => {
      while (inbox.first && stepAt(inbox.first.time, settings.step) <= last)
        this.#tell(inbox.take() as Arrival<LinkEnd>);
      for (const link of this.links) if (link.closingStep <= last) this.#close(link);
    });
  }

  #tell(arrival: Arrival<LinkEnd>): void {
    const { link } = arrival;
    if (isPacket(arrival)) {
      link.heard++;
      this.#behaviour.onPacket?.(new SealedPacket(arrival, this), link.view);
    } else {
      this.#behaviour.onMessage?.(decodeMessage(arrival), link.view);
    }
  }

  #close(link: LinkEnd): void {
    this.links = this.links.filter((other) => other !== link);
    this.transmitter.remove(link);
    this.closed.push(link);
    this.log.note(link.grant.close, "link-down", () => {
      const { sent, received, innovative, starved, lost } = link;
      return { peer: link.peer.id, sent, received, innovative, starved, lost, rank: this.rankAt(link.grant.close) };
    });
    this.#behaviour.onLinkDown?.(link.view);
  }
}
