import { RunError } from "../../src/base/errors.js";
import type { Agent } from "../agent/agent.js";
import type { Behaviour, File, Link, Packet, Timer } from "../api/protocol.js";
import { IDS_A_NODE } from "../packets/packet.js";
import { Verbatim } from "../radio/control-message.js";
import type { Action } from "./actions.js";
import { Changes } from "./changes.js";
import { filesOf, roleOf } from "./descriptions.js";
import { replyUnpackr } from "./replies.js";

/** The conversation, as one node sees it. */
export interface Conversation {
  /** What the program may name, by handle. */
  readonly packets: Map<number, Packet>;
  /** Whether the program has asked for each packet's blocks, and whether it has been given the list of files. */
  readonly tellsBlocks: boolean;
  knowsFiles: boolean;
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
  readonly #conversation: Conversation;
  readonly #changes: Changes;
  readonly #handles = new WeakMap<Packet, number>();
  readonly #byNumber = new Map<number, Link>();
  readonly #timers = new Map<number, Timer>();
  #linksMet = 0;
  /** Holds the program's answer between the two calls of `next` for one slot, or of `victim` or `evict`. */
  #slot: { choice: Choice | File } | undefined;

  constructor(agent: Agent, conversation: Conversation) {
    this.agent = agent;
    this.#conversation = conversation;
    this.#changes = new Changes(agent);
  }

  /** Returns hooks that stand for those which the program has. */
  start(hooks: readonly string[]): Behaviour {
    const { plan, view } = this.agent;
    const { buffer } = this.agent.files;
    const handleOf = (packet: Packet): number => this.#handles.get(packet) as number;
    if (buffer) buffer.onChange = (packet, isIn) => this.#changes.moved(packet, handleOf(packet), isIn);
    this.#tell({
      type: "node",
      kind: plan.kind,
      blocks: view.blocks,
      options: view.options,
      seed: Math.floor(2 ** 32 * view.random()),
      firstId: integer(plan.number * IDS_A_NODE),
      ...roleOf(this.agent),
      ...(!this.#conversation.knowsFiles && { files: filesOf(this.agent.context.settings) }),
    });
    this.#conversation.knowsFiles = true;
    const optional: Behaviour = {
      next: (link) => this.#ask({ type: "next", link: this.#changes.numberOf(link) }) as Choice,
      onLost: (packet, link) => this.#packet("lost", packet, link),
      onWhole: (packet, link) => this.#packet("whole", packet, link),
      onSent: (packet, link) => this.#packet("sent", packet, link),
      onMessage: (message, link, { arrivedAt }) =>
        this.#tell({
          type: "message",
          link: this.#changes.numberOf(link),
          message: (message as Verbatim).bytes,
          arrivedAt,
        }),
      onFile: ({ number, isOwn }) => {
        // A response becomes the node's own only now, so the node event could not list it.
        const isResponse = isOwn && this.agent.context.settings.files[number].answers !== undefined;
        this.#tell({ type: "file", file: number, ...(isResponse && { isOwn }) });
      },
      onDecoded: ({ number }) => this.#tell({ type: "decoded", file: number }),
      victim: (arriving) => this.#ask({ type: "victim", packet: handleOf(arriving) }) as Packet | undefined,
      onRequest: ({ number }, { vehicle, isHit }) => this.#tell({ type: "request", file: number, vehicle, isHit }),
      evict: ({ number }) => this.#ask({ type: "evict", file: number }) as File | undefined,
      onDrop: (packet, cause) => this.#tell({ type: "drop", packet: handleOf(packet), cause }),
    };
    const hearsPackets = hooks.includes("onPacket");
    const followsPackets = hearsPackets || buffer || this.#changes.tellsRanks;
    return {
      ...Object.fromEntries(Object.entries(optional).filter(([name]) => hooks.includes(name))),
      ...(followsPackets && { onPacket: (packet, link) => this.#packet("packet", packet, link, hearsPackets) }),
      onLinkUp: (link) => {
        const number = this.#linksMet++;
        this.#changes.links.set(link, { number, sent: 0, received: 0 });
        this.#byNumber.set(number, link);
        const { peer, peerGroup = null, foreign, lossy, radio, takesPackets, wired } = link;
        const event = { type: "link-up", link: number, peer, peerGroup, foreign, lossy, radio, takesPackets, wired };
        this.#tell(event, hooks.includes("onLinkUp"));
      },
      onLinkDown: (link) => {
        const number = this.#changes.numberOf(link);
        this.#tell({ type: "link-down", link: number }, hooks.includes("onLinkDown"));
        this.#changes.links.delete(link);
        this.#byNumber.delete(number);
      },
      onLeave: () => {
        this.hasLeft = true;
        this.#tell({ type: "leave" });
      },
    };
  }

  carryOut(action: Action): void {
    const node = this.agent.view;
    switch (action.do) {
      case "choose": {
        if (!this.#slot) throw new TypeError("the program chose a packet, and none was asked for");
        const packet = this.#held(action.packet);
        const header = action.header ? verbatim(action.header) : undefined;
        this.#slot.choice = action.broadcast ? { broadcast: packet, header } : header ? { packet, header } : packet;
        break;
      }
      case "send":
        this.#link(action.link)?.send(verbatim(action.message));
        break;
      case "priority":
        this.#link(action.link)?.setPriority(action.priority ?? undefined);
        break;
      case "discard":
        node.discard(this.#held(action.packet));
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
      case "block":
      case "whole":
      case "recode":
      case "combine": {
        const packet = this.#make(action);
        if (!packet) throw new TypeError(`the program asked to ${action.do} a packet that was dropped`);
        this.#conversation.packets.set(action.packet, packet);
        if (node.buffer) this.#handles.set(packet, action.packet);
        break;
      }
      case "drop":
      case "free":
      case "keep":
        if (!node.buffer)
          throw new TypeError(`the program asked to ${action.do} a packet, and this node has no buffer`);
        node.buffer[action.do](this.#held(action.packet));
        break;
      case "want":
        node.want(action.file, { deadline: action.deadline ?? undefined });
        break;
      case "fetch":
        node.fetch(action.file, { from: typeof action.link === "number" ? this.#link(action.link) : undefined });
        break;
      case "evict":
        if (!this.#slot) throw new TypeError("the program chose a file to evict, and none was asked for");
        this.#slot.choice = this.#file(action.file);
        break;
      case "uncache":
        if (!node.cache) throw new TypeError("the program asked to drop a file, and this node has no cache");
        node.cache.drop(action.file);
        break;
      case "push":
        this.#link(action.link)?.push(
          typeof action.file === "number" ? this.#file(action.file) : this.#held(action.packet ?? 0),
        );
        break;
      case "fail":
        throw new RunError(`the protocol failed at ${node.id}, at ${node.time} s: ${action.message}`);
    }
  }

  /** The radio asks twice for each slot, and the buffer or the cache for each victim: to have the program asked, and for its answer. */
  #ask(event: Record<string, unknown>): Choice | File {
    const slot = this.#slot;
    this.#slot = slot ? undefined : { choice: undefined };
    if (!slot) this.#tell(event);
    return slot?.choice;
  }

  #packet(type: "packet" | "whole" | "sent" | "lost", packet: Packet, link: Link, needsAnswer = true): void {
    const { id, hops, arrivedAt, innovative, block, origin, createdAt, header, file, generation } = packet;
    const handle = this.#conversation.hold(packet);
    const event = {
      type,
      link: this.#changes.numberOf(link),
      packet: handle,
      id: integer(id),
      hops,
      arrivedAt,
      innovative,
      block,
      origin,
      createdAt,
      header: (header as Verbatim | undefined)?.bytes,
      file,
      generation,
      ...(packet.isWhole && { isWhole: true }),
      ...(this.#conversation.tellsBlocks && !packet.dropped && { blocks: packet.blocks }),
    };
    if (this.agent.files.buffer && (type === "packet" || type === "whole")) this.#handles.set(packet, handle);
    this.#changes.touch(packet);
    this.#tell(event, needsAnswer);
  }

  #tell(event: Record<string, unknown>, needsAnswer = true): void {
    event.node = this.agent.plan.id;
    this.#changes.addTo(event);
    this.#conversation.tell(this, event, needsAnswer);
  }

  #make(action: Extract<Action, { do: "encode" | "block" | "whole" | "recode" | "combine" }>): Packet | undefined {
    const node = this.agent.view;
    if ("of" in action) return node[action.do](action.of.map((handle) => this.#held(handle)));
    const file = typeof action.file === "number" ? this.#file(action.file) : node;
    if (action.do === "whole") return (file as File).whole();
    if (action.do === "block") return file.block(action.index);
    const source = typeof action.generation === "number" ? (file as File).generations?.[action.generation] : file;
    if (!source) throw new TypeError(`the program named generation ${action.generation}, and no file that has it`);
    return source.encode();
  }

  #file(number: number): File {
    const file = this.agent.view.file(number);
    if (!file) throw new TypeError(`the program named file ${number}, which does not exist`);
    return file;
  }

  /** Undefined once it has closed. */
  #link(number: number): Link | undefined {
    if (number >= 0 && number < this.#linksMet) return this.#byNumber.get(number);
    throw new TypeError(`the program named link ${number}, which this node never had`);
  }

  #held(handle: number): Packet {
    const packet = this.#conversation.packets.get(handle);
    if (!packet) throw new TypeError(`the program named packet ${handle}, which is no handle that it holds`);
    return packet;
  }
}
