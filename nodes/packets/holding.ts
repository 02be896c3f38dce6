import type { FileLayout } from "../../src/coding/code.js";
import type { HoldingReport } from "../../src/wire/messages.js";
import type { Download } from "./download.js";
import { HeldRank } from "./held-rank.js";
import type { HeldPacket } from "./packet.js";
import { isWhole } from "./whole-packet.js";

/** What a vehicle has of one file. It is made when the first packet of that comes. */
export class Holding {
  readonly file: number;
  /** Undefined unless the vehicle wants the file. */
  download: Download | undefined;
  received = 0;
  dropped = 0;
  expired = 0;
  /** How many packets the protocol has that are the whole file, and came over a link. */
  wholeCopies = 0;
  readonly #layout: FileLayout;
  #heldRank: HeldRank | undefined;

  constructor(file: number, layout: FileLayout, download: Download | undefined) {
    this.file = file;
    this.download = download;
    this.#layout = layout;
  }

  /** The rank of what the vehicle holds, if it does not want the file. */
  get heldRank(): HeldRank {
    this.#heldRank ??= new HeldRank(this.#layout);
    return this.#heldRank;
  }

  /** Whether the vehicle carries all of a file that it does not want. */
  get hasWholeCopy(): boolean {
    return this.wholeCopies > 0 && !this.download;
  }

  /** This packet has been freed. */
  forget(packet: HeldPacket): void {
    if (packet.link && isWhole(packet)) this.wholeCopies--;
    this.#heldRank?.forget(packet);
  }

  /** Frees its decoders, and returns its counts. The ranks must be settled. */
  close(): HoldingReport {
    const { file, received, dropped, expired, download } = this;
    this.#heldRank?.release();
    return { file, received, dropped, expired, download: download?.close() ?? null };
  }
}
