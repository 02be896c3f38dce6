import { HEADER_SIZE } from "../../src/coding/packet-size.js";
import type { AirInterface } from "../../src/radio/air/air-interface.js";
import { WHOLE } from "../../src/wire/frame.js";
import type { FileDescription } from "../../src/wire/messages.js";
import type { HeldPacket } from "../packets/packet.js";
import type { ControlMessage } from "./control-message.js";

const NO_BYTES = new Uint8Array(0);

/** What a transfer needs of its link. */
interface Way {
  readonly air: AirInterface;
  readonly grant: { readonly open: number; readonly close: number };
  losesPacket(): boolean;
}

/**
 * A whole file on its way over a link. Every channel carries it as it does a long control message: in order with those,
 * in fragments where it has to, and whole or not at all. Only what is counted and what arrives are different.
 */
export class Transfer implements ControlMessage {
  readonly id = 0;
  readonly hops = 0;
  readonly form = WHOLE;
  readonly bytes = NO_BYTES;
  readonly createdAt = 0;
  readonly file: number;
  readonly generation = 0;
  /** The bytes that it has yet to take on the air, less the fixed header that every message has. */
  size: number;
  readonly packet: HeldPacket;
  readonly header: ControlMessage | undefined;
  readonly blocks: number;
  /** The airtime of its blocks, each sent once. */
  readonly packetBytes: number;
  /** The blocks that `radio.loss` takes. Each is sent again at once. */
  readonly repeats: number = 0;
  /** Is called when it has arrived, or when its link has closed before that. */
  readonly onEnd: (hasArrived: boolean) => void;

  constructor(
    link: Way,
    { packet, header }: Pick<Transfer, "packet" | "header">,
    { size, blocks }: FileDescription,
    onEnd: Transfer["onEnd"],
  ) {
    const { air, grant } = link;
    this.file = packet.file;
    this.packet = packet;
    this.header = header;
    this.blocks = blocks;
    this.onEnd = onEnd;
    this.packetBytes = air.bitRate === null ? blocks * air.packetSize : HEADER_SIZE + size;
    // With more repeats than this it could never end, however high the loss is.
    const mostRepeats = blocks + (2 * (grant.close - grant.open) * air.packetRate * air.packetSize) / air.leastSize;
    for (let block = 0; air.loss > 0 && block < blocks && this.repeats <= mostRepeats; ) {
      if (link.losesPacket()) this.repeats++;
      else block++;
    }
    this.size = this.packetBytes + this.repeats * air.leastSize + (header?.size ?? 0) - HEADER_SIZE;
  }
}
