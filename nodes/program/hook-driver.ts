import { RunError } from "../../src/base/errors.js";
import { pack } from "../../src/wire/message-pack.js";
import { Agent } from "../agent/agent.js";
import type { Behaviour, Node, Packet, Protocol } from "../api/protocol.js";
import { checkActions } from "./actions.js";
import type { ProgramDriver } from "./driver.js";
import type { Program } from "./program.js";
import { type Conversation, ProgramNode } from "./program-node.js";
import type { Hello } from "./replies.js";

/**
 * Version 2 of the conversation: the program hears of each call of a hook or a timer, at its own moment. A node waits
 * for the answer before it goes on, and one request carries the calls of all that wait.
 */
export class HookDriver implements ProgramDriver, Conversation {
  readonly definition: Protocol;
  readonly packets = new Map<number, Packet>();
  readonly tellsBlocks: boolean;
  knowsFiles = false;
  readonly #program: Program;
  readonly #nodes = new Map<string, ProgramNode>();
  readonly #events: object[] = [];
  readonly #waiting: ProgramNode[] = [];
  #handles = 0;

  constructor(program: Program, hello: Extract<Hello, { version: 2 }>) {
    const { name, options, vehicle, infostation, server, blocks, reactive } = hello;
    const behaviourWith =
      (hooks: readonly string[]) =>
      (view: Node): Behaviour => {
        const node = new ProgramNode(Agent.of(view), this);
        this.#nodes.set(node.agent.plan.id, node);
        return node.start(hooks);
      };
    this.#program = program;
    this.tellsBlocks = blocks;
    this.definition = { name, options, reactive, vehicle: behaviourWith(vehicle) };
    if (infostation) this.definition.infostation = behaviourWith(infostation);
    if (server) this.definition.server = behaviourWith(server);
  }

  tell(node: ProgramNode, event: object, needsAnswer: boolean): void {
    this.#events.push(event);
    if (!needsAnswer || node.agent.hooks.isWaiting) return;
    node.agent.hooks.isWaiting = true;
    this.#waiting.push(node);
  }

  hold(packet: Packet): number {
    this.packets.set(++this.#handles, packet);
    return this.#handles;
  }

  answer(): Promise<void> | undefined {
    return this.#waiting.length > 0 ? this.#converse() : undefined;
  }

  async afterStep(): Promise<void> {
    await this.answer();
  }

  conclude(time: number): Promise<void> {
    return this.#program.assertEven(`at ${time} s of simulated time`);
  }

  async #converse(): Promise<void> {
    while (this.#waiting.length > 0) {
      const waiting = this.#waiting.splice(0);
      const events = this.#events.splice(0);
      const when = `at ${waiting[0].agent.clock.time} s of simulated time`;
      const { answer } = await this.#program.ask(pack({ events }), checkActions, when);
      try {
        for (const action of answer.actions) {
          const node = this.#nodes.get(action.node);
          if (!node?.agent.hooks.isWaiting) {
            throw new RunError(
              `${this.#program.label} acted for ${action.node} ${when}, which had no hook or timer in the request`,
            );
          }
          node.agent.hooks.run(() => node.carryOut(action));
        }
      } catch (error) {
        // If the program is a reply ahead, this answer was meant for an earlier request. That is then the fault to
        // report.
        await this.#program.assertEven(when);
        throw error;
      }
      for (const handle of answer.release) this.packets.delete(handle);
      for (const node of waiting) {
        if (node.hasLeft) this.#nodes.delete(node.agent.plan.id);
        node.agent.timeline.resume();
      }
    }
  }
}
