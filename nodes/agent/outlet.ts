// What a protocol's `next` returns, on its way to the radio.
import { closest } from "../../src/base/suggestion.js";
import type { Behaviour, Link, Packet } from "../api/protocol.js";
import type { PacketBuffer } from "../packets/buffer.js";
import type { HeldPacket } from "../packets/packet.js";
import { type Holder, living, Remains, SealedPacket, unseal } from "../packets/sealed-packet.js";
import { encodeMessage } from "../radio/control-message.js";
import type { LinkEnd } from "../radio/link-end.js";
import { type Choice, Sending } from "../radio/transmitter.js";
import type { AgentSettings } from "./agent-settings.js";

/** An agent, as its outlet sees it. */
export interface Chooser extends Holder {
  readonly settings: AgentSettings;
  readonly behaviour: Behaviour;
  readonly buffer: PacketBuffer | undefined;
  readonly time: number;
  readonly waits: boolean;
  /** What to send in a slot when the protocol has no `next`. */
  byDefault(): HeldPacket | undefined;
}

interface Wrapping {
  packet?: SealedPacket;
  broadcast?: SealedPacket;
  header?: unknown;
}

function checkKeys(returned: Wrapping): void {
  for (const key in returned) {
    if (key === "broadcast" || key === "packet" || key === "header" || !closest(key, ["header"])) continue;
    throw new TypeError(`next() returned the key ${key}. Did you mean header?`);
  }
}

export class Outlet {
  readonly #agent: Chooser;
  /** Whether a packet may be one that must not be sent. */
  readonly #isGuarded: boolean;
  /** With a buffer: the sums that have been made and not kept. They last until they are sent, or go into the buffer. */
  readonly fleeting: WeakSet<SealedPacket> | undefined;
  /** Whether the protocol itself returned nothing, the last time that it was asked. */
  hadNothing = true;
  #slot = 0;
  /** The last choice, and the packets that the radio has given up on, where the protocol has `onLost`. */
  #chosen: SealedPacket | undefined;
  readonly #lost: [Packet, Link][] = [];

  constructor(agent: Chooser) {
    this.#agent = agent;
    this.fleeting = agent.buffer && new WeakSet();
    this.#isGuarded = agent.settings.groups.length > 0;
  }

  /** A protocol that chooses a packet which has been dropped is asked again, until it chooses one a second time. */
  choose(link: LinkEnd): Choice {
    const agent = this.#agent;
    const { behaviour } = agent;
    if (!behaviour.next) return this.#allowed(agent.byDefault());
    for (; ; link.chosen++) {
      const returned = behaviour.next(link.view);
      this.hadNothing = !returned;
      if (agent.waits) return undefined;
      const bare = unseal(returned, agent);
      if (bare && !this.#isGuarded && !behaviour.onLost) return bare;
      const wrapping = bare ? undefined : ((returned ?? undefined) as Wrapping | undefined);
      const sealed = (wrapping ? (wrapping.broadcast ?? wrapping.packet) : returned) as SealedPacket | undefined;
      const held = bare ?? unseal(sealed, agent);
      if (wrapping && !held) {
        throw new TypeError(
          "next() must return a packet that this node holds, { packet, header }, { broadcast: packet, header }, or nothing",
        );
      }
      const packet = held && living(held, agent);
      if (held instanceof Remains && !packet && held.chosenIn !== this.#slot && agent.buffer) {
        held.chosenIn = this.#slot;
        continue;
      }
      this.#slot++;
      return this.#allowed(packet) && this.#send(packet as HeldPacket, sealed as SealedPacket, wrapping);
    }
  }

  /** What tells the protocol that its last choice was not acknowledged, if it wants to hear of that. */
  reportOfLoss(link: LinkEnd, held: HeldPacket): (() => void) | undefined {
    if (!this.#agent.behaviour.onLost) return undefined;
    const packet = this.#chosen ?? new SealedPacket(held, this.#agent);
    return () => this.#lost.push([packet, link.view]);
  }

  get hasLost(): boolean {
    return this.#lost.length > 0;
  }

  tellLost(): void {
    if (this.#lost.length === 0) return;
    for (const [packet, link] of this.#lost.splice(0)) this.#agent.behaviour.onLost?.(packet, link);
  }

  #allowed(packet: HeldPacket | undefined): HeldPacket | undefined {
    if (!packet || !this.#isGuarded) return packet;
    const { settings, time } = this.#agent;
    return settings.relays && !(packet instanceof Remains) && time < settings.files[packet.file].expires
      ? packet
      : undefined;
  }

  #send(packet: HeldPacket, sealed: SealedPacket, wrapping: Wrapping | undefined): Choice {
    const { buffer } = this.#agent;
    this.#chosen = sealed;
    if (buffer && !packet.link && this.fleeting?.has(sealed) && !buffer.holds(sealed)) buffer.drop(sealed);
    if (!wrapping) return packet;
    if (wrapping.header === undefined) checkKeys(wrapping);
    const header = wrapping.header === undefined ? undefined : encodeMessage(wrapping.header);
    return new Sending(packet, header, wrapping.broadcast != null);
  }
}
