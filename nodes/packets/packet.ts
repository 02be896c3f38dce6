import type { Form } from "../../src/coding/vector.js";
import { FrameRecord, type RecordMemory } from "../../src/wire/frame.js";

/** A packet's id is its maker's node number times this, plus the count of packets that node made before it. */
export const IDS_A_NODE = 1e9;
/** The packets with which a node answers requests and fetches are counted from here. The others are its protocol's. */
export const FIRST_SERVED_ID = IDS_A_NODE / 2;

/** The link that something came over. */
export interface InboundLink {
  readonly grant: { readonly link: number };
  readonly peer: { readonly id: string; readonly number: number };
  /** Whether the node at its other end is a vehicle. */
  readonly isToVehicle: boolean;
  readonly isWired: boolean;
  readonly isForeign: boolean;
  innovative: number;
}

/** A packet as its agent sees it. */
export interface HeldPacket {
  readonly id: number;
  readonly hops: number;
  readonly time: number;
  readonly createdAt: number;
  readonly form: Form;
  readonly bytes: Uint8Array;
  /** The length of its bytes. */
  readonly length: number;
  readonly file: number;
  readonly generation: number;
  /** The link that it came over, unless it was made here. */
  readonly link: InboundLink | undefined;
  /** Valid once the holder has settled. */
  innovative: boolean;
}

/** A packet that came over a link. */
export class Arrival<Link extends InboundLink = InboundLink> extends FrameRecord {
  link: Link;
  innovative = false;

  constructor(memory: RecordMemory, at: number, link: Link) {
    super(memory, at);
    this.link = link;
  }
}

export type ReceivedPacket<Link extends InboundLink = InboundLink> = Arrival<Link> & HeldPacket;
