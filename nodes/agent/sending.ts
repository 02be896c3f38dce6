import { closest } from "../../src/base/suggestion.js";
import { type Holder, unseal } from "../packets/sealed-packet.js";
import { encodeMessage } from "../radio/control-message.js";
import { Sending } from "../radio/transmitter.js";

/** What `next` returned, where that is neither nothing nor a bare packet. */
export function sendingOf(returned: unknown, holder: Holder): Sending {
  const { packet, broadcast, header } = returned as Record<string, unknown>;
  const held = unseal(broadcast ?? packet, holder);
  if (!held) {
    throw new TypeError(
      "next() must return a packet that this node holds, { packet, header }, { broadcast: packet, header }, or nothing",
    );
  }
  if (header === undefined) {
    for (const key in returned as object) {
      if (key === "broadcast" || key === "packet" || key === "header" || !closest(key, ["header"])) continue;
      throw new TypeError(`next() returned the key ${key}. Did you mean header?`);
    }
  }
  return new Sending(held, header === undefined ? undefined : encodeMessage(header), broadcast != null);
}
