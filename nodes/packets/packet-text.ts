// What a log says of a packet's bytes.
import { crc32 } from "node:zlib";
import { generationOf } from "../../src/coding/generations.js";
import { type Coded, fullForm, payloadOf, vectorOf } from "../../src/coding/vector.js";
import type { Settings } from "../../src/wire/messages.js";
import { isWhole } from "./whole-packet.js";

export const logsPackets = ({ log }: Settings): boolean => log === "packets" || log === "deliveries";

export function bytesInLog(
  { files, log, payloads }: Settings,
  packet: Required<Coded> & { file: number },
): { vector: string; crc32: number | null; blocks?: number; generation?: number } {
  const { file, generation } = packet;
  const { blocks, code } = generationOf(files[file], generation);
  const hasVector = log === "packets" && !isWhole(packet);
  return {
    vector: hasVector ? Buffer.from(vectorOf(packet, blocks, fullForm(code)).buffer).toString("hex") : "",
    crc32: payloads ? crc32(isWhole(packet) ? packet.bytes : payloadOf(packet, blocks)) : null,
    ...(isWhole(packet) && { blocks: files[file].blocks }),
    ...((code.field ?? code.generation) && { generation }),
  };
}
