import { RunError } from "../../src/base/errors.js";
import { pack } from "../../src/wire/message-pack.js";
import { Agent } from "../agent/agent.js";
import type { Behaviour, Packet, Protocol } from "../api/protocol.js";
import { checkActions } from "./actions.js";
import type { ProgramDriver } from "./driver.js";
import type { Program } from "./program.js";
import { ProgramNode, type Switchboard } from "./program-node.js";
import type { Hello } from "./replies.js";

/**
 * Version 2 of the conversation: the program hears of each call of a hook or a timer, at its own moment. A node waits
 * for the answer before it goes on, and one request carries the calls of all that wait.
 */
export class HookDriver implements ProgramDriver, Switchboard {
  readonly definition: Protocol;
  readonly packets = new Map<number, Packet>();
  readonly tellsBlocks: boolean;
  knowsFiles = false;
  readonly #program: Program;
  readonly #nodes = new Map<string, ProgramNode>();
  #events: object[] = [];
  #waiting: ProgramNode[] = [];
  #handles = 0;

  constructor(program: Program, { name, options, vehicle, infostation, blocks }: Extract<Hello, { version: 2 }>) {
    const behaviourWith = (hooks: readonly string[]) => (): Behaviour => {
      const node = new ProgramNode(Agent.acting as Agent, this);
      this.#nodes.set(node.agent.plan.id, node);
      return node.start(hooks);
    };
    this.#program = program;
    this.tellsBlocks = blocks;
    this.definition = { name, options, vehicle: behaviourWith(vehicle) };
    if (infostation) this.definition.infostation = behaviourWith(infostation);
  }

  tell(node: ProgramNode, event: object, needsAnswer: boolean): void {
    this.#events.push(event);
    if (!needsAnswer || node.agent.waits) return;
    node.agent.waits = true;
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
      const [waiting, events] = [this.#waiting, this.#events];
      [this.#waiting, this.#events] = [[], []];
      const when = `at ${waiting[0].agent.time} s of simulated time`;
      const { answer } = await this.#program.ask(pack({ events }), checkActions, when);
      try {
        for (const action of answer.actions) {
          const node = this.#nodes.get(action.node);
          if (!node?.agent.waits) {
            throw new RunError(
              `${this.#program.label} acted for ${action.node} ${when}, which had no hook or timer in the request`,
            );
          }
          node.agent.act(() => node.obey(action));
        }
      } catch (error) {
        // An answer to an earlier request makes no sense now, and that is then the fault to name.
        await this.#program.assertEven(when);
        throw error;
      }
      for (const handle of answer.release) this.packets.delete(handle);
      for (const node of waiting) {
        if (node.hasLeft) this.#nodes.delete(node.agent.plan.id);
        node.agent.resume();
      }
    }
  }
}
