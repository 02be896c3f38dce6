import type { Role } from "../../../src/content/role.js";
import type { Behaviour } from "../../api/protocol.js";
import type { InboundLink } from "../../packets/packet.js";

/**
 * Holds a protocol to its promise that nothing a node sends depends on what vehicles send it. If the protocol has made
 * no such promise, everything is allowed. How a host makes use of the promise is of no concern to the node.
 */
export class OpenLoopRules {
  /** Whether the protocol may know how far the node has come with its downloads. */
  readonly mayReadRank: boolean;
  readonly #isPromised: boolean;

  constructor(isPromised: boolean, { receivesPackets }: Role) {
    this.#isPromised = isPromised;
    this.mayReadRank = !(isPromised && receivesPackets);
  }

  /** Whether the protocol is told of the packets that come over this link. */
  mayHear(link: InboundLink): boolean {
    return !(this.#isPromised && link.isToVehicle);
  }

  assertMayReadRank(): void {
    if (!this.mayReadRank) throw new TypeError("an open-loop protocol cannot read rank, decoded or innovative");
  }

  assertMaySendMessages(): void {
    if (this.#isPromised) throw new TypeError("an open-loop protocol cannot send control messages");
  }

  assertMayRequest(): void {
    if (this.#isPromised) throw new TypeError("an open-loop protocol cannot call want() or fetch()");
  }

  assertMayHave({ onDecoded }: Behaviour): void {
    if (onDecoded && !this.mayReadRank) throw new TypeError("an open-loop protocol cannot have onDecoded");
  }
}
