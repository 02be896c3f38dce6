import type { Behaviour, Link, Node, Packet } from "../api/protocol.js";
import { endNumber, type LinkEnd } from "../radio/link-end.js";
import type { Choice, PacketChoice } from "./replies.js";
import { Packed, type PackedList } from "./request.js";
import { namesFileOfPacket } from "./several-files.js";

/** A link as the program knows it, and the choices for its slots in this step. */
interface ProgramLink {
  number: number;
  choices: Choice[];
  used: number;
}

const TYPE_PACKET = new Packed("type", "packet");
const LINK = new Packed("link");
const ID = new Packed("id");
const HOPS = new Packed("hops");
const ARRIVED_AT = new Packed("arrivedAt");
const INNOVATIVE = new Packed("innovative");
const BLOCK = new Packed("block");
const COUNT = new Packed("count");
const SENT = new Packed("sent");
const RANK = new Packed("rank");
const POSITION = new Packed("position");
const X = new Packed("x");
const Y = new Packed("y");

/** The hooks of a node whose decisions a program makes: they note each event, and act on the answers. */
export class StepBehaviour implements Behaviour {
  readonly #node: Node;
  readonly #events: PackedList;
  /** The key `node`, and its id. */
  readonly #named: Packed;
  /** By id. Of two copies of a packet, the first is the one that stays, until it is dropped. */
  readonly #held = new Map<number, Packet>();
  readonly #programLinks = new Map<Link, ProgramLink>();
  #decoded: boolean;

  constructor(node: Node, events: PackedList) {
    this.#node = node;
    this.#events = events;
    this.#named = new Packed("node", node.id);
    this.#decoded = node.decoded;
  }

  /** Announces a link that is new. Returns its number for the program. */
  announce({ view, grant, side }: LinkEnd): number {
    const number = endNumber(grant.link, side);
    if (!this.#programLinks.has(view)) {
      this.#programLinks.set(view, { number, choices: [], used: 0 });
      this.#tell({ type: "link-up", link: number, peer: view.peer, time: grant.open });
    }
    return number;
  }

  /** Asks for the choices for `count` slots of a link. */
  askForChoices(slots: PackedList, link: number, count: number, sent: number): void {
    const { rank, position } = this.#node;
    slots.begin(6).put(this.#named).put(LINK).number(link).put(COUNT).number(count).put(SENT).number(sent);
    slots.put(RANK).number(rank).put(POSITION).map(2).put(X).number(position.x).put(Y).number(position.y);
  }

  setChoices(link: Link, choices: Choice[]): void {
    const programLink = this.#programLink(link);
    programLink.choices = choices;
    programLink.used = 0;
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
    if (this.#held.get(id)?.dropped !== false) this.#held.set(id, packet);
    const { number } = this.#programLink(link);
    const events = this.#events;
    const namesFile = namesFileOfPacket(this.#node);
    events.begin(namesFile ? 9 : 8).put(TYPE_PACKET);
    events.put(LINK).number(number).put(ID).whole(id).put(HOPS).number(hops);
    events.put(ARRIVED_AT).number(arrivedAt).put(INNOVATIVE).flag(innovative).put(BLOCK);
    (block === undefined ? events.flag(undefined) : events.number(block)).put(this.#named);
    if (namesFile) events.value("file").value(packet.file);
    if (this.#decoded || !this.#node.decoded) return;
    this.#decoded = true;
    this.#tell({ type: "decoded" });
  }

  onMessage(message: unknown, link: Link, { arrivedAt }: { arrivedAt: number }): void {
    this.#tell({ type: "message", link: this.#programLink(link).number, message, arrivedAt });
  }

  onLinkDown(link: Link): void {
    this.#tell({ type: "link-down", link: this.#programLink(link).number });
    this.#programLinks.delete(link);
  }

  #tell(event: object): void {
    this.#events.add({ ...event, node: this.#node.id });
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
