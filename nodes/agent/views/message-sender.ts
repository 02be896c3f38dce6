import { Port } from "../../api/layers.js";
import { type ControlMessage, encodeMessage } from "../../radio/control-message.js";
import type { FreeControl } from "../../radio/free-control.js";
import type { LinkEnd } from "../../radio/link-end.js";
import type { Transmitter } from "../../radio/transmitter.js";
import type { StepWaits } from "../records/step-waits.js";
import type { HookRunner } from "../state/hook-runner.js";
import type { OpenLoopRules } from "../state/open-loop.js";

export interface MessageSenderNeeds {
  readonly hooks: HookRunner;
  readonly rules: OpenLoopRules;
  readonly stepWaits: StepWaits;
  /** By the number of the radio. */
  readonly transmitters: ReadonlyMap<number, Transmitter>;
  readonly freeControl: FreeControl;
  /** The number of the radio on which the node broadcasts, and whether its control messages are free. */
  readonly firstRadio: { radio: number; isControlFree: boolean };
}

/** Takes the control messages that a protocol sends to the node's radios. */
export class MessageSender {
  readonly #needs: MessageSenderNeeds;

  constructor(needs: MessageSenderNeeds) {
    this.#needs = needs;
  }

  send(link: LinkEnd, message: unknown): void {
    this.#queue(link, this.#encode(message, link));
  }

  /** Sends a message of the node's own, which no protocol hears. */
  sendOwn(link: LinkEnd, message: unknown): void {
    this.#queue(link, encodeMessage(message, Port.node, this.#needs.hooks.clock.time));
  }

  #queue(link: LinkEnd, encoded: ControlMessage): void {
    if (link.air.isControlFree) this.#needs.freeControl.add(link, encoded);
    else this.#needs.transmitters.get(link.grant.radio)?.send(link, encoded);
  }

  setPriority(link: LinkEnd, priority: number | undefined): void {
    this.#needs.hooks.assertOwn();
    link.priority = priority;
  }

  broadcast(message: unknown): void {
    const encoded = this.#encode(message, undefined);
    const { freeControl, transmitters, firstRadio } = this.#needs;
    if (firstRadio.isControlFree) freeControl.add(firstRadio.radio, encoded);
    else transmitters.get(firstRadio.radio)?.broadcast(encoded);
  }

  #encode(message: unknown, link: LinkEnd | undefined): ControlMessage {
    const { hooks, rules, stepWaits } = this.#needs;
    hooks.assertOwn();
    rules.assertMaySendMessages();
    const port = hooks.layers.sending;
    if (port !== Port.builtIn) stepWaits.send(hooks.clock.time, link);
    return encodeMessage(message, port, hooks.clock.time);
  }
}
