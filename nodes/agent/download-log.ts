// The entries of a vehicle's log that follow its download.
import { crc32 } from "node:zlib";
import { bitmapOf, payloadOf } from "../../src/coding/vector.js";
import type { Settings } from "../../src/wire/messages.js";
import type { DownloadListener } from "../packets/download.js";
import type { ReceivedPacket } from "../packets/packet.js";
import type { RankTracker } from "../packets/rank-tracker.js";
import type { NodeLog } from "./node-log.js";

export const logsPackets = ({ log }: Settings): boolean => log === "packets" || log === "deliveries";

export function downloadLogger(log: NodeLog, settings: Settings, ranks: RankTracker): DownloadListener {
  const { blocks } = settings.file;
  const onPacket = (packet: ReceivedPacket, arrivals: number): void =>
    log.note(
      packet.time,
      "packet",
      () => ({
        id: packet.id,
        from: packet.link.peer.id,
        hops: packet.hops,
        innovative: packet.innovative,
        rank: ranks.rankAfter(arrivals),
        vector: settings.log === "packets" ? Buffer.from(bitmapOf(packet, blocks).buffer).toString("hex") : "",
        crc32: settings.payloads ? crc32(payloadOf(packet, blocks)) : null,
      }),
      arrivals,
    );
  return {
    onPacket: logsPackets(settings) ? onPacket : undefined,
    onSolved: ({ time, packets }, sha256) => log.note(time, "decoded", () => ({ sha256, packets }), packets + 0.5),
  };
}
