// A run's results in whole messages: which were delivered, by what path, and what became of every copy.
import { meanOf } from "../../base/arithmetic.js";
import { roundTime } from "../../base/time.js";
import type { NodePlan } from "../../mobility/mobility.js";
import { COPY_ENDINGS, type CopyReport, type NodeReport, type Settings } from "../../wire/messages.js";
import type { CopyRow, MessageRow } from "../rows.js";
import type { MessageTotals } from "../summary.js";
import { distributionOf } from "./distribution.js";

export interface MessageListener {
  message?(row: MessageRow): void;
  copy?(row: CopyRow): void;
}

/** What one addressee made of a message. */
interface Reception {
  node: number;
  /** Infinity if it never had it. */
  time: number;
  hops: number;
  sha256: string | null;
}

interface History {
  /** Each has its node in place of the file. */
  copies: CopyReport[];
  receptions: Reception[];
  aborted: number;
}

/**
 * The place of the copy from which the one at `place` was sent, or -1. The sender may have had the message several
 * times, or have been sent a second copy which it did not keep. So it is the one with a hop less that lasted longest.
 */
function parentOf(copies: readonly CopyReport[], place: number): number {
  const [, sender, time, , , hops] = copies[place];
  let parent = -1;
  let best = { hasAHopLess: false, until: -Infinity };
  for (let earlier = 0; earlier < place; earlier++) {
    const [node, , receivedAt, endedAt, , ownHops] = copies[earlier];
    if (node !== sender || endedAt <= receivedAt) continue;
    const found = { hasAHopLess: ownHops === hops - 1, until: Math.min(endedAt, time) };
    if (found.hasAHopLess === best.hasAHopLess ? found.until <= best.until : best.hasAHopLess) continue;
    parent = earlier;
    best = found;
  }
  return parent;
}

/** Goes back from the addressee's copy to the source. It is empty if some node passed the message on in parts. */
function pathOf(copies: readonly CopyReport[], { node, time, hops }: Reception): number[] {
  const path = [node];
  const isTheOne = (copy: CopyReport): boolean => copy[0] === node && copy[2] === time && copy[5] === hops;
  let place = copies.findIndex(isTheOne);
  if (place < 0) place = copies.findLastIndex((copy) => copy[0] === node && copy[2] <= time);
  for (; place >= 0 && copies[place][1] !== copies[place][0]; place = parentOf(copies, place))
    path.push(copies[place][1]);
  return place >= 0 ? path.reverse() : [];
}

export class MessageTally {
  readonly #settings: Settings;
  readonly #histories = new Map<number, History>();
  readonly #ids = new Map<number, string>();

  constructor(settings: Settings) {
    this.#settings = settings;
    for (const [file, { isMessage }] of settings.files.entries())
      if (isMessage) this.#histories.set(file, { copies: [], receptions: [], aborted: 0 });
  }

  /** A run that is cut short may have copies from a node that never reported, so the ids are taken beforehand. */
  expect({ number, id }: NodePlan): void {
    if (this.#histories.size > 0) this.#ids.set(number, id);
  }

  add({ number: node, role }: NodePlan, { copies, aborted, holdings }: NodeReport): void {
    if (this.#histories.size === 0) return;
    for (const [file, ...rest] of copies) this.#histories.get(file)?.copies.push([node, ...rest]);
    for (const file of aborted) {
      const history = this.#histories.get(file);
      if (history) history.aborted++;
    }
    const downloads = new Map(holdings.map(({ file, download }) => [file, download]));
    for (const file of role.wants) {
      const { decodedAt, hops, sha256 = null } = downloads.get(file) ?? {};
      this.#histories.get(file)?.receptions.push({ node, time: decodedAt ?? Infinity, hops: hops ?? 0, sha256 });
    }
  }

  /** Gives the listener every row, in the order of the files. Returns nothing if the run has no message. */
  close(listener: MessageListener): { messages?: MessageTotals } {
    if (this.#histories.size === 0) return {};
    const { files, measureFrom } = this.#settings;
    const counts = { created: 0, verified: 0, relayed: 0, aborted: 0, dropped: 0, expired: 0, removed: 0 };
    const delivered: MessageRow[] = [];
    for (const [file, history] of this.#histories) {
      const { id, size, for: addressees, isMade, at, sha256 } = files[file];
      if (!isMade || at === Infinity) continue;
      const isOriginal = (copy: CopyReport): boolean => copy[0] === copy[1];
      // The source of a response does not say when it made it.
      for (const copy of history.copies) if (isOriginal(copy)) copy[2] = Math.max(copy[2], at);
      const copies = history.copies.sort(
        (one, other) => one[2] - other[2] || Number(isOriginal(other)) - Number(isOriginal(one)) || one[0] - other[0],
      );
      const reception = this.#delivery(file, history);
      const createdAt = at > -Infinity ? at : (copies[0]?.[2] ?? 0);
      const row: MessageRow = {
        id,
        source: this.#names(copies.filter(isOriginal).map(([node]) => node)),
        for: addressees.join(" "),
        size,
        createdAt,
        deliveredAt: reception?.time ?? null,
        latency: reception ? roundTime(reception.time - createdAt) : null,
        hops: reception?.hops ?? null,
        path: reception ? this.#names(pathOf(copies, reception)) : "",
        measured: createdAt >= (measureFrom ?? -Infinity),
      };
      const rows = this.#copyRows(id, history);
      listener.message?.(row);
      for (const copy of rows) listener.copy?.(copy);
      if (!row.measured) continue;
      counts.created++;
      counts.aborted += history.aborted;
      // A coded message may be delivered by packets that made no whole copy.
      counts.relayed += Math.max(rows.filter(({ from }) => from !== "").length, Number(reception !== undefined));
      for (const { ending } of rows) if (ending !== "held" && ending !== "delivered") counts[ending]++;
      if (reception) delivered.push(row);
      if (reception?.sha256 === sha256) counts.verified++;
    }
    const { created, verified, relayed, aborted, dropped, expired, removed } = counts;
    const { length } = delivered;
    const messages = {
      created,
      delivered: length,
      verified,
      deliveryRatio: created > 0 ? length / created : null,
      latency: distributionOf(delivered.map(({ latency }) => latency as number)),
      hops: length > 0 ? meanOf(delivered, ({ hops }) => hops as number) : null,
      relayed,
      aborted,
      dropped: dropped + expired,
      expired,
      removed,
      overheadRatio: length > 0 ? (relayed - length) / length : null,
    };
    return { messages };
  }

  #names(nodes: readonly number[]): string {
    return nodes.map((node) => this.#ids.get(node)).join(" ");
  }

  /** A message is delivered when its last addressee has it; or its first, if it is for any of them. */
  #delivery(file: number, { receptions }: History): Reception | undefined {
    const { isForAny, expires } = this.#settings.files[file];
    receptions.sort((one, other) => one.time - other.time || one.node - other.node);
    const deciding = receptions.at(isForAny ? 0 : -1);
    return deciding && deciding.time < Infinity && deciding.time <= expires ? deciding : undefined;
  }

  #copyRows(message: string, { copies, receptions }: History): CopyRow[] {
    const waiting = new Set(receptions.flatMap(({ node, time }) => (time < Infinity ? [node] : [])));
    return copies.map(([node, from, receivedAt, endedAt, ending]): CopyRow => {
      const isDelivery = waiting.delete(node);
      return {
        message,
        node: this.#ids.get(node) as string,
        from: from === node ? "" : (this.#ids.get(from) as string),
        receivedAt,
        endedAt: isDelivery ? receivedAt : endedAt,
        ending: isDelivery ? "delivered" : COPY_ENDINGS[ending],
      };
    });
  }
}
