// The entries of a vehicle's log that follow its downloads.

import type { Settings } from "../../../src/wire/messages.js";
import type { DropCause } from "../../packets/buffer.js";
import type { HoldingListener } from "../../packets/holdings.js";
import type { HeldPacket } from "../../packets/packet.js";
import { bytesInLog, logsPackets } from "../../packets/packet-text.js";
import type { NodeLog } from "./node-log.js";

/** The field that names a file in a log entry, unless the file needs no name. */
function fileField({ files }: Settings, file: number): { file?: string } {
  const { label } = files[file];
  return label === null ? {} : { file: label };
}

export function logDrop(log: NodeLog, settings: Settings, time: number, packet: HeldPacket, cause: DropCause): void {
  if (!logsPackets(settings)) return;
  const fields = { id: packet.id, cause, ...fileField(settings, packet.file) };
  log.note(time, "drop", () => fields);
}

/** Above the count of any vehicle's packets. */
const AFTER_ALL = 2 ** 50;

export function downloadLogger(log: NodeLog, settings: Settings): HoldingListener {
  const onPacket: HoldingListener["onPacket"] = (packet, download, order) => {
    const arrivals = download?.ranks.arrivals ?? 0;
    const fields = () => ({
      id: packet.id,
      from: packet.link.peer.id,
      hops: packet.hops,
      innovative: download !== undefined && packet.innovative,
      rank: download?.ranks.rankAfter(arrivals) ?? 0,
      ...bytesInLog(settings, packet),
      ...fileField(settings, packet.file),
      ...(!download && { wanted: false as const }),
    });
    log.note(packet.time, "packet", fields, order);
  };
  return {
    onPacket: logsPackets(settings) ? onPacket : undefined,
    onSolved(file, { time, packets }, sha256) {
      const order = settings.logsDecodingLast ? AFTER_ALL + file : packets + 0.5;
      log.note(time, "decoded", () => ({ sha256, packets, ...fileField(settings, file) }), order);
    },
  };
}
