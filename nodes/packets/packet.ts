import type { Form } from "../../src/coding/vector.js";
import { type Cargo, type FrameReader, MESSAGE } from "../../src/wire/frame.js";

/** A packet's id is its maker's node number times this, plus the count of packets that node made before it. */
export const IDS_A_NODE = 1e9;

/** The link that something came over. */
export interface InboundLink {
  readonly grant: { readonly link: number };
  readonly peer: { readonly id: string };
  readonly towardsVehicle: boolean;
  innovative: number;
}

/** A packet as its agent sees it. */
export interface HeldPacket {
  readonly id: number;
  readonly hops: number;
  readonly time: number;
  readonly form: Form;
  readonly bytes: Uint8Array;
  /** The link that it came over, unless it was made here. */
  readonly link: InboundLink | undefined;
  /** Valid once the holder has settled. */
  innovative: boolean;
}

/** What came over a link: a packet, or a control message. */
export interface Arrival<Link extends InboundLink = InboundLink> extends Omit<HeldPacket, "form"> {
  readonly form: Cargo["form"];
  readonly link: Link;
}

export type ReceivedPacket = Arrival & HeldPacket;

/** `bytes` stands in for the record's own, which do not last. */
export function arrivalOf<Link extends InboundLink>(
  link: Link,
  { id, hops, time, form }: FrameReader,
  bytes: Uint8Array,
): Arrival<Link> {
  return { id, hops, time, form, bytes, link, innovative: false };
}

export function isPacket<Kind extends Arrival>(arrival: Kind): arrival is Kind & HeldPacket {
  return arrival.form !== MESSAGE;
}
