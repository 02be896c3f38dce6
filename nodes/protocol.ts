// The entry point `twohop/protocol`. A protocol decides what to send; the agent that runs it does the coding,
// decoding, accounting and logging.

/** An encoded packet that this node holds. It cannot be altered, and no other node can send it. */
export interface Packet {
  /** The same wherever the packet goes. */
  readonly id: number;
  /** The links it has crossed: 1 if it came straight from its maker. */
  readonly hops: number;
  /** When it arrived here, or was made here, in seconds. */
  readonly arrivedAt: number;
  /** Whether it raised this node's rank. */
  readonly innovative: boolean;
}

/** This node's side of a link. It is the same object from `onLinkUp` to `onLinkDown`, so it can be a Map's key. */
export interface Link {
  readonly peer: { readonly id: string; readonly kind: "vehicle" | "infostation" };
  /** Packets that this side has sent on the link. */
  readonly sent: number;
  /** Packets that this side has received on the link. */
  readonly received: number;
  /** Queues a control message: any MessagePack value. It goes ahead of packets, and uses airtime by its size. */
  send(message: unknown): void;
}

/** What a protocol knows of, and can do at, the node it runs on. */
export interface Node<Options = Record<string, unknown>> {
  readonly id: string;
  /** Simulated seconds. */
  readonly time: number;
  /** Metres. On the highway x runs along the road, and y is the distance left on the ramp. */
  readonly position: { readonly x: number; readonly y: number };
  /** K, the number of blocks in the file. */
  readonly blocks: number;
  readonly rank: number;
  /** Whether this node has the file. An infostation always has. */
  readonly decoded: boolean;
  readonly options: Readonly<Options>;
  /** Uniform on (0, 1), from this node's own seeded stream. */
  random(): number;
  /** Adds an entry to this node's log. */
  log(name: string, details?: unknown): void;
  /** A freshly encoded packet. Only an infostation can make one. */
  encode(): Packet;
}

/** One node's hooks. All are optional. */
export interface Behaviour {
  onLinkUp?(link: Link): void;
  /** Asked at each slot towards a vehicle. Returning nothing leaves the slot starved. */
  next?(link: Link): Packet | undefined | null;
  onPacket?(packet: Packet, link: Link): void;
  onMessage?(message: unknown, link: Link): void;
  onLinkDown?(link: Link): void;
}

export interface Protocol<Options = Record<string, unknown>> {
  name: string;
  /**
   * Declares that nothing a node sends depends on what vehicles send it, which lets hosts run far ahead of each other.
   * `onPacket` is then called only for packets from infostations, and it is an error to send a control message or to
   * read a vehicle's `rank`, its `decoded` or a packet's `innovative`.
   */
  openLoop?: boolean | ((options: Readonly<Options>) => boolean);
  /** Called once for each vehicle. Keep the vehicle's state in this function's variables. */
  vehicle(node: Node<Options>): Behaviour;
  /** Called once for each infostation. Without a `next` of its own, it sends a fresh packet in every slot. */
  infostation?(node: Node<Options>): Behaviour;
}

export function defineProtocol(protocol: Protocol): Protocol {
  return protocol;
}
