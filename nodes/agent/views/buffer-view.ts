import type { PacketBuffer as BufferApi, Packet } from "../../api/protocol.js";
import type { PacketBuffer } from "../../packets/buffer.js";
import { type SealedPacket, unseal } from "../../packets/sealed-packet.js";
import type { FileOwner } from "../state/file-view.js";

/** The `node.buffer` that a protocol gets. */
export function bufferView(buffer: PacketBuffer, owner: FileOwner): BufferApi {
  const own = (packet: Packet, call: string): SealedPacket => {
    owner.assertOwn();
    if (!unseal(packet, owner)) throw new TypeError(`${call}() takes only a packet of this node's`);
    return packet as SealedPacket;
  };
  return Object.freeze({
    size: buffer.size,
    policy: buffer.policy,
    get used(): number {
      return buffer.used;
    },
    get packets(): Packet[] {
      return buffer.packets;
    },
    drop: (packet: Packet): void => buffer.drop(own(packet, "drop")),
    free: (packet: Packet): void => buffer.drop(own(packet, "free"), false),
    keep(packet: Packet): void {
      buffer.offer(own(packet, "keep"));
      buffer.unkeptSums.delete(packet as SealedPacket);
    },
  });
}
