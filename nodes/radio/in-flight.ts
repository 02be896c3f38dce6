import { Agenda } from "../../src/base/agenda.js";
import { roundTime, stepAt, TOLERANCE } from "../../src/base/time.js";
import type { LinkEnd } from "./link-end.js";
import type { Sending } from "./transmitter.js";

/** What is on the air, and may not arrive until a later step. A peer is sent nothing ahead of the step of its arrival. */
export class InFlight extends Agenda<() => void> {
  readonly #stepSeconds: number;

  constructor(stepSeconds: number) {
    super();
    this.#stepSeconds = stepSeconds;
  }

  /** Sends a packet whose slot ends at `time`. Its header takes `delay` more, and it is lost if the link closes first. */
  send(link: LinkEnd, sending: Sending, time: number, delay: number, fails: boolean): void {
    if (sending.header) this.#sendWithHeader(link, sending, time, delay, fails);
    else if (link.offer(fails)) link.carryPacket(sending.packet, time, undefined, sending.isBroadcast);
  }

  #sendWithHeader(link: LinkEnd, sending: Sending, time: number, delay: number, fails: boolean): void {
    const { packet, header, isBroadcast } = sending;
    const { close } = link.grant;
    const arrival = Math.min(roundTime(time + delay), close);
    if (link.offer(fails || time + delay > close + TOLERANCE || link.isExpired(packet, arrival)))
      this.add(arrival, () => link.carryPacket(packet, arrival, header, isBroadcast));
  }

  /** Hands all that arrives by the end of this step to its links. */
  deliverThrough(stepIndex: number): void {
    while (this.size > 0 && stepAt(this.due, this.#stepSeconds) <= stepIndex) this.take()();
  }
}
