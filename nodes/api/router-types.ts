// What a router is, and what it is given. A router makes a few decisions about whole messages, and the kit does the rest.
import type { File, Link, Node, Option, ValuesOf } from "./types.js";

/** One node's copy of a message. */
export interface Message<Data = unknown> {
  /** Its id, size, addressees, and the times at which it was made and expires. */
  readonly file: File;
  /** The ids of the nodes that have had this copy, from the source to this node. */
  readonly path: readonly string[];
  /** The links that it has crossed. */
  readonly hops: number;
  /** When it arrived here, or was made here. */
  readonly receivedAt: number;
  /** Whether it is on its way to some peer. */
  readonly isSending: boolean;
  /** The router's own plain data, such as a number of copies. It travels with the message. */
  data: Data;
  /** Whether the peer on this link is one of its addressees. */
  isFor(link: Link): boolean;
}

/** The messages that a node carries, and what a router can do outside its decisions. */
export interface Carrier<Data = unknown> {
  /** The one that came first comes first. */
  readonly messages: readonly Message<Data>[];
  /** The room for them, in bytes. It may be Infinity. */
  readonly size: number;
  /** Removes a message that is of no more use. It is not counted as dropped. */
  remove(message: Message<Data>): void;
  /** Sends plain data to `onNews` of every peer, except the one on that link. */
  tell(news: unknown, except?: Link): void;
  /** Call from a timer that has changed what `forwards` would say. After a hook, the kit asks again by itself. */
  reconsider(): void;
}

/** One node's decisions. All are optional, and with none the router is Epidemic. */
export interface Router<Data = unknown> {
  /** The message has been made at this node. This is where it gets its `data`. */
  onCreated?(message: Message<Data>): void;
  /** Whether to offer the message to a peer that lacks it, and that it is not for. Default: yes. */
  forwards?(message: Message<Data>, link: Link): boolean;
  /** Of those offers, the highest goes first. The option `queue` breaks ties. Messages for the peer go before all. */
  priority?(message: Message<Data>, link: Link): number;
  /** The `data` of the peer's copy. Default: that of this one. */
  dataFor?(message: Message<Data>, link: Link): Data;
  /** Whether to take a message that the peer has, and that is not for this node. Default: yes. */
  accepts?(file: File, link: Link): boolean;
  /** Which of these to drop, because the buffer is full. With nothing, the buffer's own rule decides. */
  victim?(messages: readonly Message<Data>[]): Message<Data> | undefined;
  /** The peer has the whole message. If a router has this hook, each message is sent to one peer at a time. */
  onSent?(message: Message<Data>, link: Link): void;
  /** The link closed before the peer had the whole message. */
  onAborted?(message: Message<Data>, link: Link): void;
  /** The message has arrived, and this node carries it on. */
  onReceived?(message: Message<Data>, link: Link): void;
  /** A second copy has arrived, with this `data`, and is not kept. That happens if two peers send it at once. */
  onDuplicate?(message: Message<Data>, data: Data): void;
  /** A message for this node has arrived. */
  onDelivered?(file: File, link: Link): void;
  /** Plain data to send with the list of messages, as a link opens. */
  summary?(link: Link): unknown;
  /** The peer's summary has arrived. Nothing is offered to it before. */
  onSummary?(summary: unknown, link: Link): void;
  onNews?(news: unknown, link: Link): void;
  onLinkDown?(link: Link): void;
  /** Whether the buffer keeps the packets of files that are no messages, for another part of the protocol to send. */
  keepsPackets?: boolean;
}

/** The option that every router has: of equal offers, which goes first. */
export type QueueOption = { queue: "oldest" | "random" };

export interface RouterDefinition<Data, Declared extends Record<string, Option>> {
  name: string;
  options?: Declared;
  /** Called once for each node, infostations included. Keep the node's state in this function's variables. */
  router(node: Node<ValuesOf<Declared> & QueueOption>, carrier: Carrier<Data>): Router<Data>;
}
