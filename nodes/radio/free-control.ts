import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import type { ControlReport } from "../../src/wire/messages.js";
import type { Capture } from "./capture.js";
import type { ControlMessage } from "./control-message.js";
import type { LinkEnd } from "./link-end.js";

/**
 * The control messages of a node's radios that have `control: free`. They pass the transmitter by, and arrive at the
 * moment at which they were sent. They are counted as any others are.
 */
export class FreeControl {
  readonly #control: ControlReport;
  readonly #capture: Capture | undefined;
  /** A message for all has the number of its radio in place of a link. */
  readonly #waiting: { to: LinkEnd | number; message: ControlMessage }[] = [];

  constructor(control: ControlReport, capture: Capture | undefined) {
    this.#control = control;
    this.#capture = capture;
  }

  get isEmpty(): boolean {
    return this.#waiting.length === 0;
  }

  add(to: LinkEnd | number, message: ControlMessage): void {
    this.#waiting.push({ to, message });
  }

  /** Call at the end of a step's sending half. `links` are those of the node that have not been closed. */
  flush(links: readonly LinkEnd[]): void {
    const control = this.#control;
    for (const { to, message } of this.#waiting) {
      const time = message.createdAt;
      if (typeof to === "number") {
        control.broadcasts++;
        for (const link of links) {
          if (link.grant.radio !== to || !link.lastsFrom(time, time)) continue;
          control[link.sendBroadcast(message, Math.max(time, link.grant.open)) ? "heard" : "lost"]++;
        }
      } else if (time <= to.grant.close && links.includes(to)) {
        to.carryMessage(message, Math.max(time, to.grant.open));
      } else {
        continue;
      }
      control.bytes += HEADER_SIZE + message.size;
      this.#capture?.sent(typeof to === "number" ? undefined : to, time, message);
    }
    this.#waiting.length = 0;
  }
}
