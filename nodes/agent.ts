import type { Coded } from "../src/coding/vector.js";
import { causeOf, RunError } from "../src/errors.js";
import type { NodePlan } from "../src/mobility/mobility.js";
import { endOfStep, stepAt } from "../src/time.js";
import { MESSAGE, type Transmission } from "../src/wire/frame.js";
import { unpack } from "../src/wire/message-pack.js";
import type { Settings } from "../src/wire/messages.js";
import { Journal } from "./journal.js";
import type { LinkEnd } from "./link-end.js";
import { nodeView } from "./node-view.js";
import { type HeldPacket, type Holder, IDS_A_NODE, SealedPacket, unseal } from "./packet.js";
import type { Behaviour, Node, Protocol } from "./protocol.js";

interface Delivery {
  transmission: Transmission;
  link: LinkEnd;
}

function byArrival(one: Delivery, other: Delivery): number {
  return one.transmission.time - other.transmission.time || one.link.grant.link - other.link.grant.link;
}

/**
 * A node that runs a protocol: a state machine with no socket and no wall clock. In each step in which it has a
 * link, `transmit` is called, then `accept` for what its peers sent, then `deliver`.
 */
export abstract class Agent<Plan extends NodePlan = NodePlan> implements Holder {
  readonly plan: Plan;
  readonly settings: Settings;
  readonly journal: Journal;
  /** Open links, in the order granted. */
  links: LinkEnd[] = [];
  time: number;
  protected behaviour: Behaviour = {};
  #inbox: Delivery[] = [];
  #made = 0;

  constructor(plan: Plan, settings: Settings) {
    this.plan = plan;
    this.settings = settings;
    this.journal = new Journal(settings.log !== "none");
    this.time = plan.start;
  }

  abstract get rank(): number;
  abstract get decoded(): boolean;
  abstract settle(): void;
  abstract encode(): HeldPacket;
  protected abstract behaviourOf(protocol: Protocol, node: Node): Behaviour;
  /** What to send in a slot when the protocol has no `next`. */
  protected abstract byDefault(): HeldPacket | undefined;
  protected abstract receive(packet: HeldPacket, link: LinkEnd): void;
  /** The rank as it is at this moment, to be read once the agent has settled. */
  protected abstract rankToCome(): () => number;

  start(protocol: Protocol): void {
    try {
      this.behaviour = this.behaviourOf(protocol, nodeView(this));
    } catch (error) {
      throw this.#fault(error);
    }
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

  accept(transmission: Transmission, link: LinkEnd): void {
    this.#inbox.push({ transmission, link });
  }

  /** Hands the protocol what arrived in a step, in order of time, and returns the links that closed in it. */
  deliver(index: number): LinkEnd[] {
    const end = endOfStep(index, this.settings.step);
    this.time = Math.max(this.time, this.plan.kind === "vehicle" ? Math.min(end, this.plan.leave) : end);
    const inbox = this.links.length > 1 ? this.#inbox.sort(byArrival) : this.#inbox;
    this.#inbox = [];
    const closed = this.links.filter(({ closingStep }) => closingStep <= index);
    if (closed.length > 0) {
      closed.sort((one, other) => one.grant.close - other.grant.close);
      this.links = this.links.filter(({ closingStep }) => closingStep > index);
    }
    try {
      let next = 0;
      for (const link of closed) {
        while (next < inbox.length && inbox[next].transmission.time <= link.grant.close) this.#hand(inbox[next++]);
        this.#close(link);
      }
      while (next < inbox.length) this.#hand(inbox[next++]);
    } catch (error) {
      throw this.#fault(error);
    }
    return closed;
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
      innovative: false,
    };
  }

  #serve(link: LinkEnd): void {
    if (!link.up) {
      link.up = true;
      this.journal.note(link.grant.open, "link-up", () => ({ peer: link.peer.id }));
      this.behaviour.onLinkUp?.(link.view);
    } else if (!link.atSlot) {
      link.endMessage();
    } else {
      link.endSlot(this.behaviour.next ? this.#held(this.behaviour.next(link.view)) : this.byDefault());
    }
  }

  #held(choice: unknown): HeldPacket | undefined {
    if (choice === undefined || choice === null) return undefined;
    const packet = unseal(choice, this);
    if (!packet) throw new TypeError("next() must return a packet that this node holds, or nothing");
    return packet;
  }

  #hand({ transmission, link }: Delivery): void {
    const { id, hops, time, form, bytes } = transmission;
    if (form === MESSAGE) {
      this.behaviour.onMessage?.(unpack(Buffer.from(bytes)), link.view);
      return;
    }
    const packet: HeldPacket = { id, hops, time, form, bytes, innovative: false };
    link.received++;
    this.receive(packet, link);
    this.behaviour.onPacket?.(new SealedPacket(packet, this), link.view);
  }

  #close(link: LinkEnd): void {
    const rank = this.rankToCome();
    this.journal.note(link.grant.close, "link-down", () => {
      const { sent, received, innovative, starved } = link;
      return { peer: link.peer.id, sent, received, innovative, starved, rank: rank() };
    });
    this.behaviour.onLinkDown?.(link.view);
  }

  #fault(error: unknown): RunError {
    if (error instanceof RunError) return error;
    return new RunError(`the protocol failed at ${this.plan.id}, at ${this.time} s: ${causeOf(error)}`, {
      cause: error,
    });
  }
}
