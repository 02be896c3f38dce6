import { RunError } from "../../../src/base/errors.js";
import type { Clock } from "../../../src/base/time.js";
import { describeFault } from "../../api/faults.js";
import { type Layers, newLayers } from "../../api/layers.js";
import type { Behaviour } from "../../api/protocol.js";

/** Runs the code of one node's protocol. */
export class HookRunner {
  /** The runner of the node whose protocol is running now. */
  static active: HookRunner | undefined;
  readonly nodeId: string;
  readonly clock: Clock;
  readonly layers: Layers;
  behaviour: Behaviour = {};
  /** Whether the last call of a hook was passed on to a program, which has yet to answer. */
  isWaiting = false;

  /** `port` is that of the messages which the protocol sends outside any layer. */
  constructor(nodeId: string, clock: Clock, port: number) {
    this.nodeId = nodeId;
    this.clock = clock;
    this.layers = newLayers(port);
  }

  /** Runs code that may call the protocol, and turns an exception in it into the run's failure. */
  run(action: () => void): void {
    HookRunner.active = this;
    try {
      action();
    } catch (error) {
      if (error instanceof RunError) throw error;
      const message = `the protocol failed at ${this.nodeId}, at ${this.clock.time} s: ${describeFault(error)}`;
      throw new RunError(message, { cause: error });
    } finally {
      HookRunner.active = undefined;
    }
  }

  /** Throws if the protocol that is running is another node's. */
  assertOwn(): void {
    if (HookRunner.active === this || HookRunner.active === undefined) return;
    throw new TypeError(`this belongs to ${this.nodeId}. Keep each node's state inside vehicle() or infostation()`);
  }
}
