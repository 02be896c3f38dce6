// What a protocol is, and what it is given.

/** A packet that this node holds. It cannot be altered, and no other node can send it. */
export interface Packet {
  /** The same wherever the packet goes. */
  readonly id: number;
  /** The links it has crossed: 1 if it came straight from its encoder. Recoding keeps the highest count. */
  readonly hops: number;
  /** When it arrived here, or was made here, in seconds. */
  readonly arrivedAt: number;
  /** Whether it raised this node's rank. */
  readonly innovative: boolean;
  /** Which block it is, if it is an uncoded one. */
  readonly block: number | undefined;
  /** From 0. */
  readonly generation: number;
  /** The blocks of the file that it combines, in order. They are worked out at each reading. */
  readonly blocks: readonly number[];
  /** The id of the node that encoded or recoded it. */
  readonly origin: string;
  /** When it did so, in seconds. */
  readonly createdAt: number;
  /** What came with this copy, if anything did. It does not travel on by itself. */
  readonly header: unknown;
  /** The id of its file. */
  readonly file: string;
  /** Whether it has left the buffer, and can no longer be sent. */
  readonly dropped: boolean;
}

/** Blocks of a file that are coded together. */
export interface Generation {
  /** From 0. */
  readonly number: number;
  /** Its first block, and how many it has. */
  readonly first: number;
  readonly blocks: number;
  readonly rank: number;
  readonly decoded: boolean;
  /** A freshly encoded packet. The node must have this generation, and needs no other. */
  encode(): Packet;
}

/** What a node knows of a file, and can do with it. */
export interface File {
  readonly id: string;
  /** Its place among the scenario's files, from 0. */
  readonly number: number;
  readonly size: number;
  readonly blocks: number;
  readonly popularity: number;
  /** When it came into being; -Infinity if it was there from the start. */
  readonly createdAt: number;
  readonly expiresAt: number;
  /** The ids and groups that it is addressed to, if any. */
  readonly for: readonly string[];
  /** Whether it is addressed, and starts at a vehicle. */
  readonly isMessage: boolean;
  /** Whether it starts at this node. */
  readonly isOwn: boolean;
  readonly wanted: boolean;
  /** Of a file that is not wanted: the rank of the packets that the node holds. */
  readonly rank: number;
  /** Whether this node has the file. It decodes only what it wants. */
  readonly decoded: boolean;
  readonly field: 2 | 256;
  /** Just one, unless the code has a `generation`. */
  readonly generations: readonly Generation[];
  /** A freshly encoded packet, of a random generation. The node must have the file. */
  encode(): Packet;
  /** Block `index`, from 0, as an uncoded packet. The node must have its generation. */
  block(index: number): Packet;
}

/** The packets that a vehicle keeps for passing on. Those that arrive go in at the end of the step, after `onPacket`. */
export interface PacketBuffer {
  /** In bytes. Infinity where the only limit is that files expire. */
  readonly size: number;
  readonly used: number;
  /** The oldest first. */
  readonly packets: readonly Packet[];
  /** Frees a packet, or keeps one that has just arrived from going in. */
  drop(packet: Packet): void;
  /** The same for a packet that is of no more use. It is not counted among those that were dropped. */
  free(packet: Packet): void;
  /** Has a packet that was made here go in too. */
  keep(packet: Packet): void;
}

export interface Timer {
  cancel(): void;
}

/** This node's side of a link. It is the same object from `onLinkUp` to `onLinkDown`, so it can be a Map's key. */
export interface Link {
  readonly peer: { readonly id: string; readonly kind: "vehicle" | "infostation" };
  /** The peer's group. Undefined for an infostation. */
  readonly peerGroup: string | undefined;
  /** Whether a packet can be lost on it, as on 802.11p or with `radio.loss`. */
  readonly lossy: boolean;
  /** Whether the peer runs another protocol. Packets then cross the link, but no message or header. */
  readonly foreign: boolean;
  /** Packets that this side has sent on the link: the lost ones, broadcasts, and any chosen after they were dropped. */
  readonly sent: number;
  /** Packets that this side has received on the link. */
  readonly received: number;
  /**
   * Queues a control message: plain data, which may hold a Uint8Array. It uses airtime by its size, and goes ahead of
   * the packets of later slots. Sent inside `next`, it follows the packet that that call returns.
   */
  send(message: unknown): void;
}

/** What a protocol knows of, and can do at, the node it runs on. */
export interface Node<Options = Record<string, unknown>> {
  readonly id: string;
  /** Simulated seconds. */
  readonly time: number;
  /** Metres. On the highway x runs along the road, and y is what is left of the ramp. NaN on a trace of contacts. */
  readonly position: { readonly x: number; readonly y: number };
  /** Metres a second. NaN on a trace of contacts. */
  readonly velocity: { readonly x: number; readonly y: number };
  /** The links that are open at this moment, the oldest first. */
  readonly links: readonly Link[];
  /** K, the number of blocks in the file. With a catalogue, this and the next two are of all that a vehicle wants. */
  readonly blocks: number;
  readonly rank: number;
  /** Whether this node has the file. An infostation always has. */
  readonly decoded: boolean;
  /** Undefined for an infostation. */
  readonly group: string | undefined;
  /** If false, no packet of this node's is sent. */
  readonly relays: boolean;
  /** Undefined if the node has no limit on what it keeps, and no file expires. */
  readonly buffer: PacketBuffer | undefined;
  /** The groups that some file of the run is addressed to. */
  readonly addressedGroups: readonly string[];
  /** Whether there is more to the content than one file that every infostation has from the start. */
  readonly catalogue: boolean;
  /** Those that exist now. Without a catalogue it is always the one file, even if that has expired. */
  readonly files: readonly File[];
  /** By its id or number, once it has come into being. */
  file(name: string | number): File | undefined;
  readonly options: Readonly<Options>;
  /** Uniform on (0, 1), from this node's own seeded stream. */
  random(): number;
  /** Returns a further seeded stream of this name, from its start. Drawing from one stream never shifts another. */
  randomStream(name: string): () => number;
  /** Adds an entry to this node's log. */
  log(name: string, details?: unknown): void;
  /** Calls `action` once, after this much simulated time, unless the node has left by then. */
  after(seconds: number, action: () => void): Timer;
  /** The same again and again, first after one period. */
  every(seconds: number, action: () => void): Timer;
  /** Sends plain data in one frame to every node that is linked, which hears it in `onMessage`. It can be lost. */
  broadcast(message: unknown): void;
  /** Adds to a measure of the protocol's own. Its mean is for a vehicle. */
  count(name: string, amount?: number): void;
  /** Adds a sample to a measure of the protocol's own. Its mean is of the samples. */
  observe(name: string, value: number): void;
  /** A freshly encoded packet. The node must have the file. Of several that it has, one is drawn by popularity. */
  encode(): Packet;
  /** Block `index`, from 0, as an uncoded packet. The node must have the file, and there must be only one. */
  block(index: number): Packet;
  /**
   * A new packet: the sum of a random, non-empty subset of `packets`; over GF(256), of random multiples. Nothing if
   * there are none. Where they are of several files or generations, one packet is drawn, and only its like are summed.
   */
  recode(packets: readonly Packet[]): Packet | undefined;
  /** A new packet: the sum of exactly these, which are of one generation. Nothing if there are none, or one is dropped. */
  combine(packets: readonly Packet[]): Packet | undefined;
}

/** One node's hooks. All are optional. */
export interface Behaviour {
  onLinkUp?(link: Link): void;
  /**
   * Asked at each slot towards a vehicle. Returning nothing leaves the slot starved. `{ broadcast: packet }` sends the
   * packet to every vehicle that is linked, in this one slot. A `header` is plain data, and takes airtime.
   */
  next?(
    link: Link,
  ): Packet | { packet: Packet; header?: unknown } | { broadcast: Packet; header?: unknown } | undefined | null;
  onPacket?(packet: Packet, link: Link): void;
  onMessage?(message: unknown, link: Link): void;
  /**
   * On 802.11p: a packet for one peer ran out of attempts, or was still queued as the link closed. If only its
   * acknowledgements were lost, the peer has it all the same.
   */
  onLost?(packet: Packet, link: Link): void;
  onLinkDown?(link: Link): void;
  /** A file that this node has or wants has come into being, or the node has. */
  onFile?(file: File): void;
  /** After the packets of the step in which a vehicle decoded a file. */
  onDecoded?(file: File): void;
  /** The buffer is full. Returns a packet in it, or the one `arriving`, to drop; or nothing, for its own rule. */
  victim?(arriving: Packet): Packet | undefined | null;
  /** The buffer has dropped a packet of its own accord. */
  onDrop?(packet: Packet, cause: "full" | "expired"): void;
  /** The last call. An infostation gets it when the last vehicle leaves. */
  onLeave?(): void;
}

type OptionValue = number | string | boolean;

/** An option's default, alone or with the rules for other values. */
export type Option =
  | OptionValue
  | { default: number; min?: number; max?: number; whole?: boolean }
  | { default: string; choices?: readonly string[] };

type TypeOf<Value> = Value extends boolean ? boolean : Value extends number ? number : string;
type ValuesOf<Declared> = string extends keyof Declared
  ? Record<string, unknown>
  : { [Key in keyof Declared]: TypeOf<Declared[Key] extends { default: infer Value } ? Value : Declared[Key]> };

export interface Protocol<Declared extends Record<string, Option> = Record<string, Option>> {
  name: string;
  /** What a scenario may set under `protocol.options`. If this is left out, options are passed on unchecked. */
  options?: Declared;
  /**
   * Declares that nothing a node sends depends on what vehicles send it, which lets hosts run far ahead of each other.
   * `onPacket` is then called only for packets from infostations, and it is an error to send a control message, to
   * read a vehicle's `rank`, its `decoded` or a packet's `innovative`, or to have `onDecoded`.
   */
  openLoop?: boolean | ((options: Readonly<ValuesOf<Declared>>) => boolean);
  /**
   * Declares that once a vehicle's `next` has returned nothing for a link, it would do nothing more there until the
   * vehicle has sent a packet, or another of its hooks or timers has run. It is then not asked, which saves time.
   */
  reactive?: boolean;
  /** Called once for each vehicle. Keep the vehicle's state in this function's variables. */
  vehicle(node: Node<ValuesOf<Declared>>): Behaviour;
  /** Called once for each infostation. Without a `next` of its own, it sends a fresh packet in every slot. */
  infostation?(node: Node<ValuesOf<Declared>>): Behaviour;
}

/** The decisions of the protocol that is extended, for an extension's own `next` and `victim` to call. */
export type BaseHooks = Required<Pick<Behaviour, "next" | "victim">>;

/** What `extend` adds to a protocol. Its options stand beside those of that protocol. */
export interface Extension<Declared extends Record<string, Option> = Record<string, Option>>
  extends Omit<Protocol<Declared>, "vehicle" | "infostation"> {
  /** Called once for each vehicle, after the base's. A `next` or `victim` that it returns replaces the base's. */
  vehicle?(node: Node<ValuesOf<Declared> & Record<string, unknown>>, base: BaseHooks): Behaviour | undefined;
  /** The same for each infostation. */
  infostation?(node: Node<ValuesOf<Declared> & Record<string, unknown>>, base: BaseHooks): Behaviour | undefined;
}
