import { Agenda } from "../../src/base/agenda.js";
import { roundTime, stepAt, TOLERANCE } from "../../src/base/time.js";
import type { LinkEnd } from "./link-end.js";
import type { Sending } from "./transmitter.js";

/** What is on the air, and may not arrive until a later step. A peer is sent nothing ahead of its step. */
export class InFlight extends Agenda<() => void> {
  /** A packet whose slot ends at `time`. It arrives once its header has taken `delay` more, unless the link has closed. */
  send(link: LinkEnd, { packet, header, isBroadcast }: Sending, time: number, delay: number, fails = false): void {
    if (!header) {
      if (link.offer(fails)) link.carryPacket(packet, time, undefined, isBroadcast);
      return;
    }
    const { close } = link.grant;
    const arrival = Math.min(roundTime(time + delay), close);
    if (link.offer(fails || time + delay > close + TOLERANCE || link.isExpired(packet, arrival)))
      this.add(arrival, () => link.carryPacket(packet, arrival, header, isBroadcast));
  }

  /** Call at the end of the sending half of step `last`. */
  land(last: number, step: number): void {
    while (this.size > 0 && stepAt(this.due, step) <= last) this.take()();
  }
}
