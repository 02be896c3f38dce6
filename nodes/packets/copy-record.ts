// Follows a node's copies of messages, whatever its protocol, so that results can be counted in whole messages.
import { COPY_ENDINGS, type CopyEnding, type CopyReport, type FileDescription } from "../../src/wire/messages.js";
import type { HeldPacket, InboundLink } from "./packet.js";
import { isWhole } from "./whole-packet.js";

const HELD = COPY_ENDINGS.indexOf("held");

/** The packets of a message that have come one by one, since the node last had enough for a copy. */
interface Part {
  packets: number;
  /** The link of the last one, if that was an uncoded block. Such a transfer is given up when its link closes. */
  link: InboundLink | undefined;
}

/**
 * A copy starts when a message arrives whole, or with as many single packets as the message has blocks. It ends when
 * that packet, or any of those packets, is freed.
 */
export class CopyRecord {
  /** The message of each transfer that was cut short. */
  readonly aborted: number[] = [];
  readonly #files: readonly FileDescription[];
  readonly #copies: CopyReport[] = [];
  /** The copies that have not ended: by packet where that is whole, and otherwise by file. */
  readonly #open = new Map<HeldPacket | number, CopyReport>();
  readonly #parts = new Map<number, Part>();
  /** When each message that starts at the node ended there, and why. */
  readonly #ownEndings = new Map<number, [time: number, ending: number]>();

  constructor(files: readonly FileDescription[]) {
    this.#files = files;
  }

  /** Call in the order in which the packets arrived. */
  receive(packet: HeldPacket, link: InboundLink, isUncoded: boolean): void {
    const { file } = packet;
    const { isMessage, blocks } = this.#files[file];
    if (!isMessage) return;
    if (!isWhole(packet)) {
      const packets = (this.#parts.get(file)?.packets ?? 0) + 1;
      if (packets < blocks) {
        this.#parts.set(file, { packets, link: isUncoded ? link : undefined });
        return;
      }
      this.#parts.delete(file);
    }
    const key = isWhole(packet) ? packet : file;
    const { time, hops } = packet;
    const copy: CopyReport = [file, link.peer.number, time, time, COPY_ENDINGS.indexOf("removed"), hops];
    this.#copies.push(copy);
    if (!this.#open.has(key)) this.#open.set(key, copy);
  }

  end(packet: HeldPacket, time: number, ending: CopyEnding): void {
    const { file } = packet;
    if (!this.#files[file].isMessage) return;
    if (!packet.link) {
      if (!this.#ownEndings.has(file)) this.#ownEndings.set(file, [time, COPY_ENDINGS.indexOf(ending)]);
      return;
    }
    const key = isWhole(packet) ? packet : file;
    const copy = this.#open.get(key);
    if (!copy) {
      if (ending !== "removed") this.#parts.delete(file);
      return;
    }
    this.#open.delete(key);
    copy[3] = time;
    copy[4] = COPY_ENDINGS.indexOf(ending);
  }

  closeLink(link: InboundLink): void {
    if (this.#parts.size === 0) return;
    for (const [file, part] of this.#parts) {
      if (part.link !== link) continue;
      this.#parts.delete(file);
      this.aborted.push(file);
    }
  }

  /** `own` are the files that start at the node, which is there from `start` to `end`. */
  report(node: number, own: readonly number[], start: number, end: number): CopyReport[] {
    const lasting = (file: number): [time: number, ending: number] => {
      const { expires } = this.#files[file];
      return expires <= end ? [expires, COPY_ENDINGS.indexOf("expired")] : [end, HELD];
    };
    for (const copy of this.#open.values()) [copy[3], copy[4]] = lasting(copy[0]);
    const made = own.filter((file) => this.#files[file].isMessage && this.#files[file].at <= end);
    const originals = made.map((file): CopyReport => {
      const since = Math.max(start, this.#files[file].at);
      return [file, node, since, ...(this.#ownEndings.get(file) ?? lasting(file)), 0];
    });
    return [...originals.filter(([, , since, until]) => since <= until), ...this.#copies];
  }
}
