import { RunError } from "../../src/base/errors.js";
import type { Agent } from "../agent/agent.js";
import type { Behaviour, Link, Packet, Timer } from "../api/protocol.js";
import { IDS_A_NODE } from "../packets/packet.js";
import { Verbatim } from "../radio/control-message.js";
import type { Action } from "./actions.js";
import { replyUnpackr } from "./replies.js";

/** The conversation, as one node sees it. */
export interface Switchboard {
  /** What the program may name, by handle. */
  readonly packets: Map<number, Packet>;
  /** Returns the packet's handle. */
  hold(packet: Packet): number;
  tell(node: ProgramNode, event: object, needsAnswer: boolean): void;
}

type Choice = ReturnType<NonNullable<Behaviour["next"]>>;

/** MessagePack would carry a large whole number as a float. */
const integer = (value: number): number | bigint => (value < 2 ** 32 ? value : BigInt(value));

const verbatim = (bytes: Uint8Array): Verbatim => new Verbatim(Uint8Array.from(bytes), replyUnpackr.unpack(bytes));

/** A node whose hooks are a program's. It passes each call on, with what has changed at the node since the last. */
export class ProgramNode {
  readonly agent: Agent;
  hasLeft = false;
  readonly #board: Switchboard;
  /** With the counts that the program last heard. */
  readonly #links = new Map<Link, { number: number; sent: number; received: number }>();
  readonly #byNumber = new Map<number, Link>();
  readonly #timers = new Map<number, Timer>();
  readonly #told = {
    time: Number.NaN,
    rank: -1,
    decoded: false,
    x: Number.NaN,
    y: Number.NaN,
    links: [] as readonly Link[],
  };
  #linksMet = 0;
  /** Between the two calls of `next` for one slot. */
  #slot: { choice: Choice } | undefined;

  constructor(agent: Agent, board: Switchboard) {
    this.agent = agent;
    this.#board = board;
  }

  /** Returns hooks that stand for those which the program has. */
  start(hooks: readonly string[]): Behaviour {
    const { plan, view } = this.agent;
    const { blocks, options } = view;
    const [seed, firstId] = [Math.floor(2 ** 32 * view.random()), integer(plan.number * IDS_A_NODE)];
    this.#tell({ type: "node", kind: plan.kind, blocks, options, seed, firstId });
    const optional: Behaviour = {
      next: (link) => this.#next(link),
      onPacket: (packet, link) => this.#packet("packet", packet, link),
      onLost: (packet, link) => this.#packet("lost", packet, link),
      onMessage: (message, link) =>
        this.#tell({ type: "message", link: this.#numberOf(link), message: (message as Verbatim).bytes }),
      onDecoded: () => this.#tell({ type: "decoded" }),
    };
    return {
      ...Object.fromEntries(Object.entries(optional).filter(([name]) => hooks.includes(name))),
      onLinkUp: (link) => {
        const number = this.#linksMet++;
        this.#links.set(link, { number, sent: 0, received: 0 });
        this.#byNumber.set(number, link);
        this.#tell({ type: "link-up", link: number, peer: link.peer }, hooks.includes("onLinkUp"));
      },
      onLinkDown: (link) => {
        const number = this.#numberOf(link);
        this.#tell({ type: "link-down", link: number }, hooks.includes("onLinkDown"));
        this.#links.delete(link);
        this.#byNumber.delete(number);
      },
      onLeave: () => {
        this.hasLeft = true;
        this.#tell({ type: "leave" });
      },
    };
  }

  obey(action: Action): void {
    const node = this.agent.view;
    const { packets } = this.#board;
    switch (action.do) {
      case "choose": {
        if (!this.#slot) throw new TypeError("the program chose a packet, and no slot was due");
        const [packet, header] = [this.#held(action.packet), action.header ? verbatim(action.header) : undefined];
        this.#slot.choice = action.broadcast ? { broadcast: packet, header } : header ? { packet, header } : packet;
        break;
      }
      case "send":
        if (!(action.link >= 0 && action.link < this.#linksMet))
          throw new TypeError(`the program named link ${action.link}, which this node never had`);
        this.#byNumber.get(action.link)?.send(verbatim(action.message));
        break;
      case "broadcast":
        node.broadcast(verbatim(action.message));
        break;
      case "after":
      case "every": {
        const { timer } = action;
        const fire = (): void => {
          if (action.do === "after") this.#timers.delete(timer);
          this.#tell({ type: "timer", timer });
        };
        this.#timers.set(timer, node[action.do](action.seconds, fire));
        break;
      }
      case "cancel":
        this.#timers.get(action.timer)?.cancel();
        this.#timers.delete(action.timer);
        break;
      case "count":
      case "observe":
        node[action.do](action.name, action.value);
        break;
      case "log":
        node.log(action.name, action.details);
        break;
      case "encode":
        packets.set(action.packet, node.encode());
        break;
      case "block":
        packets.set(action.packet, node.block(action.index));
        break;
      case "recode":
        packets.set(action.packet, node.recode(action.of.map((handle) => this.#held(handle))) as Packet);
        break;
      case "fail":
        throw new RunError(`the protocol failed at ${node.id}, at ${node.time} s: ${action.message}`);
    }
  }

  /** The radio asks twice for each slot: first to have the program asked, and then for its answer. */
  #next(link: Link): Choice {
    const slot = this.#slot;
    this.#slot = slot ? undefined : { choice: undefined };
    if (!slot) this.#tell({ type: "next", link: this.#numberOf(link) });
    return slot?.choice;
  }

  #packet(type: "packet" | "lost", packet: Packet, link: Link): void {
    const { id, hops, arrivedAt, innovative, block, origin, createdAt, header } = packet;
    this.#tell({
      type,
      link: this.#numberOf(link),
      packet: this.#board.hold(packet),
      id: integer(id),
      hops,
      arrivedAt,
      innovative,
      block,
      origin,
      createdAt,
      header: (header as Verbatim | undefined)?.bytes,
    });
  }

  #tell(event: Record<string, unknown>, needsAnswer = true): void {
    const [node, told] = [this.agent.view, this.#told];
    const { time, rank, decoded, links } = node;
    event.node = node.id;
    if (time !== told.time) {
      const { position, velocity } = node;
      [event.time, event.position] = [time, position];
      if (Number.isNaN(told.time) || !Object.is(velocity.x, told.x) || !Object.is(velocity.y, told.y))
        event.velocity = velocity;
      [told.time, told.x, told.y] = [time, velocity.x, velocity.y];
    }
    if (rank !== told.rank || decoded !== told.decoded) {
      [event.rank, event.decoded] = [rank, decoded];
      [told.rank, told.decoded] = [rank, decoded];
    }
    if (links.length !== told.links.length || links.some((link, index) => link !== told.links[index])) {
      event.links = links.map((link) => this.#numberOf(link));
      told.links = links;
    }
    const counts: number[][] = [];
    for (const [{ sent, received }, known] of this.#links) {
      if (sent === known.sent && received === known.received) continue;
      [known.sent, known.received] = [sent, received];
      counts.push([known.number, sent, received]);
    }
    if (counts.length > 0) event.counts = counts;
    this.#board.tell(this, event, needsAnswer);
  }

  #numberOf(link: Link): number {
    return (this.#links.get(link) as { number: number }).number;
  }

  #held(handle: number): Packet {
    const packet = this.#board.packets.get(handle);
    if (!packet) throw new TypeError(`the program named packet ${handle}, which is no handle that it holds`);
    return packet;
  }
}
