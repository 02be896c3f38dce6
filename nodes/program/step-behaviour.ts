import type { Behaviour, Link, Node, Packet } from "../api/protocol.js";
import { endNumber, type LinkEnd } from "../radio/link-end.js";
import type { Choice, PacketChoice } from "./replies.js";
import { Packed, type PackedList } from "./request.js";

/** A link as the program knows it, and the choices for its slots in this step. */
interface ProgramLink {
  number: number;
  choices: Choice[];
  used: number;
}

const [TYPE_PACKET, LINK, ID, HOPS] = [
  new Packed("type", "packet"),
  new Packed("link"),
  new Packed("id"),
  new Packed("hops"),
];
const [ARRIVED_AT, INNOVATIVE, BLOCK] = ["arrivedAt", "innovative", "block"].map((key) => new Packed(key));
const [COUNT, SENT, RANK, POSITION, X, Y] = ["count", "sent", "rank", "position", "x", "y"].map(
  (key) => new Packed(key),
);

const IDS_A_PAGE = 64;

/** A node's packets come in runs of ids, and one large Map of them would miss the cache at every turn. */
class PacketsById {
  readonly #pages = new Map<number, (Packet | undefined)[]>();

  get(id: number): Packet | undefined {
    return this.#pages.get(Math.floor(id / IDS_A_PAGE))?.[id & (IDS_A_PAGE - 1)];
  }

  /** The first copy is the one that stays, until it is dropped. */
  add(packet: Packet): void {
    const place = Math.floor(packet.id / IDS_A_PAGE);
    let page = this.#pages.get(place);
    if (!page) {
      page = new Array(IDS_A_PAGE);
      this.#pages.set(place, page);
    }
    if (page[packet.id & (IDS_A_PAGE - 1)]?.dropped !== false) page[packet.id & (IDS_A_PAGE - 1)] = packet;
  }
}

/** The hooks of a node whose decisions a program makes: they note each event, and act on the answers. */
export class StepBehaviour implements Behaviour {
  readonly #node: Node;
  readonly #events: PackedList;
  /** The key `node`, and its id. */
  readonly #named: Packed;
  readonly #held = new PacketsById();
  readonly #programLinks = new Map<Link, ProgramLink>();
  #decoded: boolean;

  constructor(node: Node, events: PackedList) {
    this.#node = node;
    this.#events = events;
    this.#named = new Packed("node", node.id);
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

  /** Asks for the choices for `count` slots of a link. */
  offer(slots: PackedList, link: number, count: number, sent: number): void {
    const { rank, position } = this.#node;
    slots.begin(6).put(this.#named).put(LINK).number(link).put(COUNT).number(count).put(SENT).number(sent);
    slots.put(RANK).number(rank).put(POSITION).map(2).put(X).number(position.x).put(Y).number(position.y);
  }

  instruct(link: Link, choices: Choice[]): void {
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
    this.#held.add(packet);
    const { number } = this.#programLink(link);
    const [events, { catalogue }] = [this.#events, this.#node];
    events.begin(catalogue ? 9 : 8).put(TYPE_PACKET);
    events.put(LINK).number(number).put(ID).whole(id).put(HOPS).number(hops);
    events.put(ARRIVED_AT).number(arrivedAt).put(INNOVATIVE).flag(innovative).put(BLOCK);
    (block === undefined ? events.flag(undefined) : events.number(block)).put(this.#named);
    if (catalogue) events.value("file").value(packet.file);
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
