import type { Behaviour, File, Node } from "../../api/protocol.js";
import { serving, servingInfostation } from "./serving.js";
import { together } from "./together.js";
import { byContent } from "./variants.js";
import { byFile, wishes } from "./wishes.js";

/** A vehicle that routes messages. It asks for other files, and gives its own to those that ask. */
export function carrier(node: Node<unknown>, routing: Behaviour, seeds = false): Behaviour {
  const naming = byFile(node);
  return together(
    routing,
    wishes(node, naming),
    serving(node, naming, { seeds, skips: (file) => file.isMessage }).hooks,
  );
}

/** For a vehicle that passes on no file but a message. */
export function keepsOnlyMessages(node: Node<unknown>): Behaviour {
  const { buffer } = node;
  return buffer ? { onPacket: (packet) => (node.file(packet.file) as File).isMessage || buffer.drop(packet) } : {};
}

/** The infostation of such vehicles. Where they can ask for files, it sends only what they ask for. */
export const askedOnly = byContent<unknown>({
  soleFile: () => ({}),
  general: (node) => servingInfostation(node, byFile(node), false, true),
});
