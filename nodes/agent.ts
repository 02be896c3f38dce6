import type { SourceBlocks } from "../src/coding/source-blocks.js";
import { RunError } from "../src/errors.js";
import type { NodePlan } from "../src/mobility/mobility.js";
import { endOfStep, stepAt } from "../src/time.js";
import type { FrameReader } from "../src/wire/frame.js";
import type { AgentSettings } from "./agent-settings.js";
import { decodeMessage } from "./control-message.js";
import { Journal } from "./journal.js";
import type { LinkEnd } from "./link-end.js";
import { nodeView } from "./node-view.js";
import {
  type Arrival,
  type HeldPacket,
  type Holder,
  isPacket,
  type ReceivedPacket,
  SealedPacket,
  unseal,
} from "./packet.js";
import { PacketMaker } from "./packet-maker.js";
import type { Behaviour, Node } from "./protocol.js";
import { checkedBehaviour, describeFault } from "./protocol-fault.js";
import { IdealTransmitter } from "./radio/ideal.js";
import { SharedTransmitter } from "./radio/shared.js";
import { Broadcast, type Sender, type Transmitter } from "./radio/transmitter.js";

function byArrival(one: Arrival, other: Arrival): number {
  return one.time - other.time || one.link.grant.link - other.link.grant.link;
}

/**
 * A node that runs a protocol: a state machine with no socket and no wall clock.
 * Step by step, the calls are `transmit`, then `accept` for what its peers sent, then `deliver`.
 * Under an open-loop protocol they are, for many steps at once: `accept` for what infostations sent, `runAhead`,
 * `accept` for what vehicles sent, and `record`.
 */
export abstract class Agent<Plan extends NodePlan = NodePlan> implements Holder, Sender {
  /** The agent whose protocol is running now. */
  static acting: Agent | undefined;
  readonly plan: Plan;
  readonly settings: AgentSettings;
  readonly journal: Journal;
  readonly maker: PacketMaker;
  readonly transmitter: Transmitter;
  readonly view: Node;
  /** Links that have not closed, in the order granted. */
  links: LinkEnd[] = [];
  /** Links that have closed, until the host takes them. */
  readonly closed: LinkEnd[] = [];
  time: number;
  #behaviour: Behaviour = {};
  #inbox: Arrival[] = [];
  #step = -Infinity;

  constructor(plan: Plan, settings: AgentSettings) {
    this.plan = plan;
    this.settings = settings;
    this.time = plan.start;
    this.journal = new Journal(settings.log !== "none");
    this.maker = new PacketMaker(this);
    this.transmitter =
      settings.air.channel === "shared"
        ? new SharedTransmitter(this, settings, plan.id)
        : new IdealTransmitter(this, settings);
    this.view = nodeView(this);
  }

  abstract get decoded(): boolean;
  /** Valid once the agent has settled. */
  abstract rankAt(time: number): number;
  abstract settle(): void;
  /** The file. It throws if this node does not have it. */
  abstract source(): SourceBlocks;
  /** Counts a packet on this link at once, if nothing would ever look at it, and says whether it did. */
  abstract dismisses(link: LinkEnd): boolean;
  /** A copy of what came in a frame. */
  protected abstract keep(link: LinkEnd, record: FrameReader): Arrival;
  protected abstract behaviourFor(node: Node): Behaviour;
  /** What to send in a slot when the protocol has no `next`. */
  protected abstract byDefault(): HeldPacket | undefined;
  protected abstract receive(packet: ReceivedPacket): void;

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

  assertClosedLoop(): void {
    this.assertOwn();
    if (!this.settings.openLoop || this.plan.kind === "infostation") return;
    throw new TypeError("an open-loop protocol cannot read rank, decoded or innovative");
  }

  catchUp(): void {
    this.assertClosedLoop();
    this.settle();
  }

  addLink(link: LinkEnd): void {
    this.links.push(link);
    this.transmitter.add(link);
  }

  transmit(step: number): void {
    this.act(() => this.transmitter.transmit(step, step));
  }

  open(link: LinkEnd): void {
    link.up = true;
    this.time = Math.max(this.time, link.grant.open);
    this.journal.note(link.grant.open, "link-up", () => ({ peer: link.peer.id }));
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

  accept(link: LinkEnd, record: FrameReader): void {
    this.#inbox.push(this.keep(link, record));
  }

  /** Takes in what arrived in a step, and tells the protocol. */
  deliver(step: number): void {
    const inbox = this.#inbox;
    this.record();
    this.act(() => this.#tell(inbox, 0, step));
  }

  /** Runs the protocol through step `until`, on what has been accepted so far. */
  runAhead(until: number): void {
    const inbox = this.#inbox.sort(byArrival);
    this.act(() => {
      for (let told = 0; this.links.length > 0 && this.#step < until; ) {
        const first = Math.max(this.#step + 1, this.links[0].openingStep);
        // Up to the next arrival or closing there is nothing to tell, so those steps are taken as one.
        let last = told < inbox.length ? Math.min(until, stepAt(inbox[told].time, this.settings.step)) : until;
        for (const link of this.links) last = Math.min(last, link.closingStep);
        this.#step = Math.max(first, last);
        this.transmitter.transmit(first, this.#step);
        told = this.#tell(inbox, told, this.#step);
      }
    });
  }

  /** Counts and stores all that has been accepted, in order of time. */
  record(): void {
    if (this.#inbox.length === 0) return;
    for (const arrival of this.#inbox.sort(byArrival)) {
      if (!isPacket(arrival)) continue;
      arrival.link.received++;
      this.receive(arrival);
    }
    this.#inbox = [];
  }

  /** Tells the protocol of a step's arrivals, from `inbox[first]` on, and closing links. Returns where it stopped. */
  #tell(inbox: readonly Arrival[], first: number, index: number): number {
    const { step } = this.settings;
    const end = endOfStep(index, step);
    this.time = Math.max(this.time, this.plan.kind === "vehicle" ? Math.min(end, this.plan.leave) : end);
    let next = first;
    for (; next < inbox.length && stepAt(inbox[next].time, step) <= index; next++) this.#hand(inbox[next]);
    for (const link of this.links) if (link.closingStep <= index) this.#close(link);
    return next;
  }

  #hand(arrival: Arrival): void {
    const { link } = arrival;
    if (isPacket(arrival)) {
      if (this.settings.openLoop && link.towardsVehicle) return;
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
    this.journal.note(link.grant.close, "link-down", () => {
      const { sent, received, innovative, starved, lost } = link;
      return { peer: link.peer.id, sent, received, innovative, starved, lost, rank: this.rankAt(link.grant.close) };
    });
    this.#behaviour.onLinkDown?.(link.view);
  }
}
