// Asks a protocol what to send in a slot, and checks its answer.

import { closest } from "../../src/base/suggestion.js";
import type { Role } from "../../src/content/role.js";
import type { ControlReport, FileDescription } from "../../src/wire/messages.js";
import type { Link, Packet } from "../api/protocol.js";
import type { HeldPacket } from "../packets/packet.js";
import { DroppedPacket, SealedPacket, unseal, withBytes } from "../packets/sealed-packet.js";
import { isWhole } from "../packets/whole-packet.js";
import type { ControlMessage } from "../radio/control-message.js";
import { encodeMessage } from "../radio/control-message.js";
import type { LinkEnd } from "../radio/link-end.js";
import { Transfer } from "../radio/transfer.js";
import type { Sending } from "../radio/transmitter.js";
import type { Responder } from "../requests/responder.js";
import type { HookRunner } from "./state/hook-runner.js";
import type { NodeFiles } from "./state/node-files.js";
import type { NodeLinks } from "./state/node-links.js";

export interface ChooserNeeds {
  readonly role: Role;
  readonly descriptions: readonly FileDescription[];
  readonly hooks: HookRunner;
  readonly files: NodeFiles;
  readonly links: NodeLinks;
  /** Where it counts the headers that take no airtime. */
  readonly control: ControlReport;
  /** Whether the protocol has promised that a `next` which returned nothing would do so until another hook has run. */
  readonly isReactive: boolean;
  /** Its packets go ahead of the protocol's. */
  readonly responder: Responder | undefined;
  /** A fresh packet, for a node that sends by default. */
  encodeAny(): HeldPacket;
}

/** What `next` returns for a packet that has a header, or is broadcast. */
interface Wrapping {
  packet?: SealedPacket;
  broadcast?: SealedPacket;
  header?: unknown;
}

function refuseChoice(): never {
  throw new TypeError(
    "next() must return a packet that this node holds, { packet, header }, { broadcast: packet, header }, or nothing",
  );
}

function checkKeys(returned: Wrapping): void {
  for (const key in returned) {
    if (key === "broadcast" || key === "packet" || key === "header" || !closest(key, ["header"])) continue;
    throw new TypeError(`next() returned the key ${key}. Did you mean header?`);
  }
}

export class PacketChooser {
  readonly #needs: ChooserNeeds;
  /** Under a reactive protocol: the links for which it has returned nothing since it last did anything else. */
  readonly #idleLinks = new Set<LinkEnd>();
  /** Counts the slots that have been filled. */
  #slot = 0;
  /** What has become of packets that were chosen, as far as the protocol has yet to be told. */
  readonly #outcomes: ["onSent" | "onLost", Packet, Link][] = [];

  constructor(needs: ChooserNeeds) {
    this.#needs = needs;
  }

  get isReactive(): boolean {
    const { isReactive, responder, hooks } = this.#needs;
    return isReactive || (responder !== undefined && !hooks.behaviour.next);
  }

  /** Whether the node has no way of choosing a packet. */
  get isSilent(): boolean {
    const { hooks, role, responder } = this.#needs;
    return !hooks.behaviour.next && !role.sendsByDefault && !responder;
  }

  /** Whether every slot will be starved until some hook or timer has run. */
  get hasNothingToSend(): boolean {
    if (!this.isReactive) return this.isSilent;
    const idle = this.#idleLinks;
    return idle.size > 0 && this.#needs.links.all.every((link) => !link.carriesPackets || idle.has(link));
  }

  mayHavePacket(link: LinkEnd): boolean {
    return !this.isSilent && !this.#idleLinks.has(link);
  }

  /** Call when a hook or a timer has run, after which a reactive protocol may have something for any link. */
  askAgain(): void {
    if (this.#idleLinks.size > 0) this.#idleLinks.clear();
  }

  /** If the protocol is a program, this returns nothing at first. Call it again once the program has answered. */
  choose(link: LinkEnd): Sending | undefined {
    if (link.transfer || (this.#idleLinks.size > 0 && this.#idleLinks.has(link))) return undefined;
    const { hooks, files, links, responder } = this.#needs;
    const served = responder?.next(link);
    if (served) return { packet: served, header: undefined, isBroadcast: false, onLost: undefined };
    const { plainBlocks } = files.maker;
    if (plainBlocks) plainBlocks.link = link;
    const choice = hooks.behaviour.next ? this.#ask(link) : this.#chooseByDefault(link);
    if (!plainBlocks || hooks.isWaiting) return choice;
    plainBlocks.link = undefined;
    if (choice?.isBroadcast) {
      const closings = links.all.map(({ up, carriesPackets, grant }) =>
        up && carriesPackets ? grant.close : -Infinity,
      );
      plainBlocks.noteBroadcast(link, choice.packet, Math.max(hooks.clock.time, ...closings));
    }
    return choice;
  }

  /** Calls `onLost` for each packet that the radio has given up on, and `onSent` for each whole file that has arrived. */
  tellOutcomes(): void {
    if (this.#outcomes.length === 0) return;
    this.askAgain();
    for (const [hook, packet, link] of this.#outcomes.splice(0)) this.#needs.hooks.behaviour[hook]?.(packet, link);
  }

  #chooseByDefault(link: LinkEnd): Sending | undefined {
    const { role, files, hooks } = this.#needs;
    if (this.isReactive) this.#idleLinks.add(link);
    const packet = role.sendsByDefault ? this.#needs.encodeAny() : undefined;
    if (!packet || packet instanceof DroppedPacket || !this.#maySend(packet)) return undefined;
    const onLost = hooks.behaviour.onLost && this.#lossReport(new SealedPacket(packet, files), link);
    return { packet, header: undefined, isBroadcast: false, onLost };
  }

  /** A protocol that chooses a packet which has been dropped is asked again, until it chooses one a second time. */
  #ask(link: LinkEnd): Sending | undefined {
    const { hooks, files } = this.#needs;
    for (; ; link.chosen++) {
      const returned = hooks.behaviour.next?.(link.view);
      if (hooks.isWaiting) return undefined;
      let held = unseal(returned, files);
      const wrapping = held || returned == null ? undefined : (returned as Wrapping);
      const sealed = (wrapping ? (wrapping.broadcast ?? wrapping.packet) : returned) as SealedPacket;
      if (wrapping) held = unseal(sealed, files) ?? refuseChoice();
      const packet = held && withBytes(held, files);
      if (!packet && held instanceof DroppedPacket && held.chosenIn !== this.#slot && files.buffer) {
        held.chosenIn = this.#slot;
        continue;
      }
      this.#slot++;
      if (returned) this.askAgain();
      else if (this.isReactive) this.#idleLinks.add(link);
      return packet && this.#maySend(packet) ? this.#sending(link, packet, sealed, wrapping) : undefined;
    }
  }

  #maySend(packet: HeldPacket): boolean {
    const { role, descriptions, hooks } = this.#needs;
    return role.relays && hooks.clock.time < descriptions[packet.file].expires;
  }

  #sending(link: LinkEnd, packet: HeldPacket, sealed: SealedPacket, wrapping: Wrapping | undefined): Sending {
    const { files, hooks } = this.#needs;
    const { buffer } = files;
    if (buffer && !packet.link && buffer.unkeptSums.has(sealed) && !buffer.holds(sealed)) buffer.drop(sealed);
    if (wrapping && wrapping.header === undefined) checkKeys(wrapping);
    const header = wrapping?.header === undefined ? undefined : this.#headerFor(link, wrapping.header);
    const isBroadcast = wrapping?.broadcast != null;
    if (!isWhole(packet))
      return { packet, header, isBroadcast, onLost: hooks.behaviour.onLost && this.#lossReport(sealed, link) };
    if (isBroadcast) throw new TypeError("next() cannot broadcast a whole file. Send it to one peer at a time");
    return this.#startTransfer(link, packet, sealed, header);
  }

  #startTransfer(link: LinkEnd, packet: HeldPacket, sealed: SealedPacket, header: ControlMessage | undefined): Sending {
    const { files, descriptions } = this.#needs;
    link.transfer = new Transfer(link, { packet, header }, descriptions[packet.file], (hasArrived) => {
      if (!hasArrived) files.copies.aborted.push(packet.file);
      this.#outcomes.push([hasArrived ? "onSent" : "onLost", sealed, link.view]);
    });
    return { packet, header, isBroadcast: false, onLost: undefined, transfer: link.transfer };
  }

  #headerFor({ air }: LinkEnd, value: unknown): ControlMessage {
    const header = encodeMessage(value);
    if (!air.isControlFree) return header;
    this.#needs.control.bytes += header.size;
    return { ...header, size: 0 };
  }

  #lossReport(packet: Packet, link: LinkEnd): () => void {
    return () => this.#outcomes.push(["onLost", packet, link.view]);
  }
}
