import { WHOLE } from "../../src/wire/frame.js";
import type { HeldPacket, InboundLink } from "./packet.js";

type Fields = Pick<HeldPacket, "id" | "hops" | "time" | "createdAt" | "file" | "length">;

/** A whole file as one packet. Its bytes are the file's own, and all the copies on one host share them. */
export class WholePacket<Link extends InboundLink | undefined = InboundLink | undefined> implements HeldPacket {
  readonly id: number;
  readonly hops: number;
  readonly time: number;
  readonly createdAt: number;
  readonly form = WHOLE;
  readonly file: number;
  readonly generation = 0;
  readonly length: number;
  readonly link: Link;
  innovative = false;
  /** What the protocol sent along with this copy. */
  header: unknown = undefined;
  #bytes: Uint8Array | (() => Uint8Array);

  /** If `bytes` is a function, it is called when they are first needed. */
  constructor(fields: Fields, link: Link, bytes: Uint8Array | (() => Uint8Array)) {
    this.id = fields.id;
    this.hops = fields.hops;
    this.time = fields.time;
    this.createdAt = fields.createdAt;
    this.file = fields.file;
    this.length = fields.length;
    this.link = link;
    this.#bytes = bytes;
  }

  get bytes(): Uint8Array {
    if (typeof this.#bytes === "function") this.#bytes = this.#bytes();
    return this.#bytes;
  }
}

export const isWhole = ({ form }: Pick<HeldPacket, "form">): boolean => form === WHOLE;
