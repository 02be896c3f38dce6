import { RunError } from "../../src/base/errors.js";
import { endOfStep } from "../../src/base/time.js";
import { tripOf } from "../../src/mobility/mobility.js";
import { Agent } from "../agent/agent.js";
import type { Node, Protocol } from "../api/protocol.js";
import type { LinkEnd } from "../radio/link-end.js";
import type { ProgramDriver } from "./driver.js";
import type { Program } from "./program.js";
import { type Choice, checkReply, type Reply } from "./replies.js";
import { PackedList, packRequest } from "./request.js";
import { StepBehaviour } from "./step-behaviour.js";
import { verbatimMessages } from "./verbatim.js";

const NO_CHOICES: Choice[] = [];

/** Version 1 of the conversation: the program is asked once a step, for all of its slots. */
export class StepDriver implements ProgramDriver {
  readonly definition: Protocol;
  readonly #program: Program;
  readonly #behaviours = new WeakMap<Node, StepBehaviour>();
  readonly #events = new PackedList();
  readonly #slots = new PackedList();
  /** Events that can wait for the next request. */
  readonly #departed = new PackedList();
  /** The nodes and links that the program has been told of. */
  readonly #agents = new Map<string, Agent>();
  readonly #links = new Map<number, { agent: Agent; end: LinkEnd; behaviour: StepBehaviour }>();
  /** The first step in which one of those links closes. */
  #nextClosing = Infinity;

  constructor(program: Program, hello: Pick<Protocol, "name" | "options"> & { infostations: boolean }) {
    const behaviourOf = (node: Node): StepBehaviour => {
      const behaviour = new StepBehaviour(node, this.#events);
      this.#behaviours.set(node, behaviour);
      Agent.of(node).runsEveryStep = true;
      return behaviour;
    };
    this.#program = program;
    this.definition = { name: hello.name, options: hello.options, vehicle: behaviourOf };
    if (hello.infostations) this.definition.infostation = behaviourOf;
  }

  /** Tells the program what has happened, and has it fill the slots of the coming step. */
  async beforeStep(step: number, awake: Iterable<Agent>): Promise<void> {
    let time = 0;
    for (const agent of awake) {
      const { view: node, plan, clock } = agent;
      const behaviour = this.#behaviours.get(node);
      if (!behaviour) continue;
      time = endOfStep(step - 1, clock.stepSeconds);
      if (!this.#agents.has(plan.id)) {
        this.#agents.set(plan.id, agent);
        const { id, blocks, options } = node;
        this.#events.add({
          type: "node",
          node: id,
          kind: plan.kind,
          blocks,
          options,
          seed: Math.floor(2 ** 32 * node.random()),
        });
      }
      clock.advanceTo(time);
      for (const end of agent.links.all) {
        const link = behaviour.announce(end);
        if (!this.#links.has(link)) {
          this.#links.set(link, { agent, end, behaviour });
          this.#nextClosing = Math.min(this.#nextClosing, end.closingStep);
        }
        behaviour.setChoices(end.view, NO_CHOICES);
        const count = agent.transmitters.get(end.grant.radio)?.mostSlots(end, step) ?? 0;
        if (count > 0) behaviour.askForChoices(this.#slots, link, count, end.view.sent);
      }
    }
    if (this.#events.length + this.#slots.length > 0) await this.#ask(time, step - 1);
  }

  /** No agent ever waits. */
  answer(): undefined {}

  /** A node whose link has closed may be in no later step of this host's, so the program hears of it at once. */
  async afterStep(step: number, time: number): Promise<void> {
    if (step < this.#nextClosing) return;
    await this.#ask(time, step);
    this.#nextClosing = Infinity;
    for (const [link, { end }] of this.#links) {
      if (end.closingStep <= step) this.#links.delete(link);
      else this.#nextClosing = Math.min(this.#nextClosing, end.closingStep);
    }
    for (const [id, { plan, links }] of this.#agents) {
      if ((tripOf(plan)?.leave ?? Infinity) > time || links.all.length > 0) continue;
      this.#agents.delete(id);
      this.#departed.add({ type: "forget", node: id });
    }
  }

  conclude(time: number): Promise<void> {
    return this.#program.assertEven(`at ${time} s of simulated time`);
  }

  /** `done` is the last step that is over. */
  async #ask(time: number, done: number): Promise<void> {
    const when = `at ${time} s of simulated time`;
    const request = packRequest(time, [this.#departed, this.#events], this.#slots);
    const { answer, bytes } = await this.#program.ask(request, checkReply, when);
    try {
      this.#carryOut(answer, bytes, when, done);
    } catch (error) {
      // If the program is a reply ahead, this answer was meant for an earlier request. That is then the fault to
      // report.
      await this.#program.assertEven(when);
      throw error;
    }
  }

  #carryOut({ send, messages, logs }: Reply, bytes: Uint8Array, when: string, done: number): void {
    const known = <Key, Value>(map: Map<Key, Value>, key: Key, kind: string): Value => {
      if (!map.has(key))
        throw new RunError(`${this.#program.label} named ${kind} ${key} ${when}, which it does not have`);
      return map.get(key) as Value;
    };
    for (const { link, packets } of send) {
      const { end, behaviour } = known(this.#links, link, "link");
      if (end.closingStep > done) behaviour.setChoices(end.view, packets);
    }
    const written = verbatimMessages(
      bytes,
      messages.map(({ message }) => message),
    );
    for (const [index, { link }] of messages.entries()) {
      const { agent, end } = known(this.#links, link, "link");
      agent.hooks.run(() => end.view.send(written[index]));
    }
    for (const { node, name, details } of logs) {
      const agent = known(this.#agents, node, "node");
      agent.hooks.run(() => agent.view.log(name, details));
    }
  }
}
