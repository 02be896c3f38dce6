import type { FileLayout } from "../../src/coding/code.js";
import type { HoldingReport } from "../../src/wire/messages.js";
import type { Download } from "./download.js";
import { HeldRank } from "./held-rank.js";
import type { HeldPacket } from "./packet.js";

/** What a vehicle has of one file. It is made when the first packet of that comes. */
export class Holding {
  readonly file: number;
  /** If the vehicle wants the file. */
  readonly download: Download | undefined;
  received = 0;
  dropped = 0;
  expired = 0;
  readonly #coded: FileLayout;
  #heldRank: HeldRank | undefined;

  constructor(file: number, coded: FileLayout, download: Download | undefined) {
    this.file = file;
    this.download = download;
    this.#coded = coded;
  }

  /** If it does not. */
  get heldRank(): HeldRank {
    this.#heldRank ??= new HeldRank(this.#coded);
    return this.#heldRank;
  }

  /** The buffer has let go of this packet. */
  forget(packet: HeldPacket): void {
    this.#heldRank?.forget(packet);
  }

  /** Its last act, once the ranks are settled. */
  close(): HoldingReport {
    const { file, received, dropped, expired, download } = this;
    this.#heldRank?.release();
    return { file, received, dropped, expired, download: download?.close() ?? null };
  }
}
