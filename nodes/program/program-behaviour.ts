import type { Behaviour, Link, Node, Packet } from "../api/protocol.js";
import { endNumber, type LinkEnd } from "../radio/link-end.js";
import type { Choice, PacketChoice } from "./replies.js";

/** A link as the program knows it, and the choices for its slots in this step. */
interface ProgramLink {
  number: number;
  choices: Choice[];
  used: number;
}

/** MessagePack would carry a large whole number as a float. */
function integer(value: number): number | bigint {
  return value < 2 ** 32 ? value : BigInt(value);
}

/** The hooks of a node whose decisions a program makes: they note each event, and act on the answers. */
export class ProgramBehaviour implements Behaviour {
  readonly #node: Node;
  readonly #tell: (event: object) => void;
  readonly #held = new Map<number, Packet>();
  readonly #programLinks = new Map<Link, ProgramLink>();
  #decoded: boolean;

  constructor(node: Node, events: object[]) {
    this.#node = node;
    this.#tell = (event) => events.push({ ...event, node: node.id });
    this.#decoded = node.decoded;
  }

  /** Announces a link that is new. Returns its number for the program. */
  meet({ view, grant, side }: LinkEnd): number {
    const number = endNumber(grant.link, side);
    if (!this.#programLinks.has(view)) {
      this.#programLinks.set(view, { number, choices: [], used: 0 });
      this.#tell({ type: "link-up", link: number, peer: view.peer, time: grant.open });
    }
    return number;
  }

  instruct(link: Link, choices: Choice[]): void {
    Object.assign(this.#programLink(link), { choices, used: 0 });
  }

  next(link: Link): Packet | { broadcast: Packet } | undefined {
    const programLink = this.#programLink(link);
    const choice = programLink.choices[programLink.used++];
    if (choice === undefined || choice === null) return undefined;
    if (typeof choice !== "object" || !("broadcast" in choice)) return this.#make(choice);
    const packet = this.#make(choice.broadcast);
    return packet && { broadcast: packet };
  }

  #make(choice: PacketChoice): Packet | undefined {
    if (choice === "encode") return this.#node.encode();
    if (typeof choice === "number") return this.#packet(choice);
    return "block" in choice
      ? this.#node.block(choice.block)
      : this.#node.recode(choice.recode.map((id) => this.#packet(id)));
  }

  onPacket(packet: Packet, link: Link): void {
    const { id, hops, arrivedAt, innovative, block } = packet;
    if (!this.#held.has(id)) this.#held.set(id, packet);
    this.#tell({
      type: "packet",
      link: this.#programLink(link).number,
      id: integer(id),
      hops,
      arrivedAt,
      innovative,
      block,
    });
    if (this.#decoded || !this.#node.decoded) return;
    this.#decoded = true;
    this.#tell({ type: "decoded" });
  }

  onMessage(message: unknown, link: Link): void {
    this.#tell({ type: "message", link: this.#programLink(link).number, message });
  }

  onLinkDown(link: Link): void {
    this.#tell({ type: "link-down", link: this.#programLink(link).number });
    this.#programLinks.delete(link);
  }

  #programLink(link: Link): ProgramLink {
    return this.#programLinks.get(link) as ProgramLink;
  }

  #packet(id: number): Packet {
    const packet = this.#held.get(id);
    if (!packet) throw new TypeError(`the program chose packet ${id}, which this node does not hold`);
    return packet;
  }
}
