import type { Coded } from "../src/coding/vector.js";
import { causeOf, RunError } from "../src/errors.js";
import type { NodePlan } from "../src/mobility/mobility.js";
import { endOfStep, stepAt } from "../src/time.js";
import { unpack } from "../src/wire/message-pack.js";
import type { AgentSettings } from "./agent-settings.js";
import { Journal } from "./journal.js";
import type { LinkEnd } from "./link-end.js";
import { nodeView } from "./node-view.js";
import {
  type Arrival,
  type HeldPacket,
  type Holder,
  IDS_A_NODE,
  isPacket,
  type ReceivedPacket,
  SealedPacket,
  unseal,
} from "./packet.js";
import type { Behaviour, Node } from "./protocol.js";

function byArrival(one: Arrival, other: Arrival): number {
  return one.time - other.time || one.link.grant.link - other.link.grant.link;
}

/**
 * A node that runs a protocol: a state machine with no socket and no wall clock.
 * Step by step, the calls are `transmit`, then `accept` for what its peers sent, then `deliver`.
 * Under an open-loop protocol they are, for many steps at once: `accept` for what infostations sent, `runAhead`,
 * `accept` for what vehicles sent, and `record`.
 */
export abstract class Agent<Plan extends NodePlan = NodePlan> implements Holder {
  readonly plan: Plan;
  readonly settings: AgentSettings;
  readonly journal: Journal;
  /** Links that have not closed, in the order granted. */
  links: LinkEnd[] = [];
  /** Links that have closed, until the host takes them. */
  readonly closed: LinkEnd[] = [];
  time: number;
  #behaviour: Behaviour = {};
  #inbox: Arrival[] = [];
  #step = -Infinity;
  #made = 0;

  constructor(plan: Plan, settings: AgentSettings) {
    this.plan = plan;
    this.settings = settings;
    this.journal = new Journal(settings.log !== "none");
    this.time = plan.start;
  }

  abstract get decoded(): boolean;
  /** Valid once the agent has settled. */
  abstract rankAt(time: number): number;
  abstract settle(): void;
  abstract encode(): HeldPacket;
  protected abstract behaviourFor(node: Node): Behaviour | undefined;
  /** What to send in a slot when the protocol has no `next`. */
  protected abstract byDefault(): HeldPacket | undefined;
  protected abstract receive(packet: ReceivedPacket): void;

  start(): void {
    try {
      this.#behaviour = this.behaviourFor(nodeView(this)) ?? {};
    } catch (error) {
      throw this.#fault(error);
    }
  }

  assertClosedLoop(): void {
    if (!this.settings.openLoop || this.plan.kind === "infostation") return;
    throw new TypeError("an open-loop protocol cannot read rank, decoded or innovative");
  }

  catchUp(): void {
    this.assertClosedLoop();
    this.settle();
  }

  /** Opens links and fills slots through one step, in order of time. */
  transmit(index: number): void {
    const { step } = this.settings;
    const start = endOfStep(index - 1, step);
    const agenda: LinkEnd[] = [];
    let head = 0;
    // Links of one rate take turns, so the place for the one just served is nearly always the last.
    const enter = (link: LinkEnd, now: number): void => {
      const due = link.plan(now);
      if (stepAt(due, step) > index) return;
      let place = agenda.length;
      for (; place > head && agenda[place - 1].due > due; place--) agenda[place] = agenda[place - 1];
      agenda[place] = link;
    };
    try {
      for (const link of this.links) enter(link, start);
      while (head < agenda.length) {
        const link = agenda[head++];
        this.time = Math.max(this.time, link.due);
        this.#serve(link);
        enter(link, link.due);
      }
    } catch (error) {
      throw this.#fault(error);
    }
  }

  accept(arrival: Arrival): void {
    this.#inbox.push(arrival);
  }

  /** Takes in what arrived in a step, and tells the protocol. */
  deliver(index: number): void {
    const inbox = this.#inbox;
    this.record();
    this.#tell(inbox, 0, index);
  }

  /** Runs the protocol through step `until`, on what has been accepted so far. */
  runAhead(until: number): void {
    const inbox = this.#inbox.sort(byArrival);
    let told = 0;
    while (this.links.length > 0 && this.#step < until) {
      this.#step = Math.max(this.#step + 1, this.links[0].openingStep);
      this.transmit(this.#step);
      told = this.#tell(inbox, told, this.#step);
    }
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

  /** Makes a packet of this node's own out of fresh bytes. */
  protected issue({ form, bytes }: Coded): HeldPacket {
    if (this.#made === IDS_A_NODE)
      throw new RunError(`${this.plan.id} has made ${IDS_A_NODE} packets, which is the limit`);
    return {
      id: this.plan.number * IDS_A_NODE + this.#made++,
      hops: 0,
      time: this.time,
      form,
      bytes,
      link: undefined,
      innovative: false,
    };
  }

  #serve(link: LinkEnd): void {
    if (!link.up) {
      link.up = true;
      this.journal.note(link.grant.open, "link-up", () => ({ peer: link.peer.id }));
      this.#behaviour.onLinkUp?.(link.view);
    } else if (!link.atSlot) {
      link.endMessage();
    } else {
      link.endSlot(this.#behaviour.next ? this.#held(this.#behaviour.next(link.view)) : this.byDefault());
    }
  }

  #held(choice: unknown): HeldPacket | undefined {
    if (choice === undefined || choice === null) return undefined;
    const packet = unseal(choice, this);
    if (!packet) throw new TypeError("next() must return a packet that this node holds, or nothing");
    return packet;
  }

  /** Tells the protocol of a step's arrivals, from `inbox[first]` on, and closing links. Returns where it stopped. */
  #tell(inbox: readonly Arrival[], first: number, index: number): number {
    const { step } = this.settings;
    const end = endOfStep(index, step);
    this.time = Math.max(this.time, this.plan.kind === "vehicle" ? Math.min(end, this.plan.leave) : end);
    try {
      let next = first;
      for (; next < inbox.length && stepAt(inbox[next].time, step) <= index; next++) this.#hand(inbox[next]);
      for (const link of this.links) if (link.closingStep <= index) this.#close(link);
      return next;
    } catch (error) {
      throw this.#fault(error);
    }
  }

  #hand(arrival: Arrival): void {
    const { link } = arrival;
    if (isPacket(arrival)) {
      link.heard++;
      this.#behaviour.onPacket?.(new SealedPacket(arrival, this), link.view);
    } else {
      this.#behaviour.onMessage?.(unpack(Buffer.from(arrival.bytes)), link.view);
    }
  }

  #close(link: LinkEnd): void {
    this.links = this.links.filter((other) => other !== link);
    this.closed.push(link);
    this.journal.note(link.grant.close, "link-down", () => {
      const { sent, received, innovative, starved } = link;
      return { peer: link.peer.id, sent, received, innovative, starved, rank: this.rankAt(link.grant.close) };
    });
    this.#behaviour.onLinkDown?.(link.view);
  }

  #fault(error: unknown): RunError {
    if (error instanceof RunError) return error;
    return new RunError(`the protocol failed at ${this.plan.id}, at ${this.time} s: ${causeOf(error)}`, {
      cause: error,
    });
  }
}
