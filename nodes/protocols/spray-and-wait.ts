import { defineProtocol } from "../api/protocol.js";
import { askedOnly, carrier, keepsOnlyMessages } from "./parts/carrier.js";
import { router } from "./parts/messages.js";
import { together } from "./parts/together.js";
import { byContent } from "./parts/variants.js";

/** Binary Spray and Wait: a relay gets half of a message's copies, and one that has a single copy only delivers. */
export default defineProtocol({
  name: "spray-and-wait",
  options: { copies: { default: 6, min: 1, whole: true } },
  reactive: true,
  vehicle: byContent<{ copies: number }>({
    soleFile: keepsOnlyMessages,
    general(node) {
      const { hooks } = router(node, { copies: node.options.copies, forwards: ({ copies }) => copies > 1 });
      return together(carrier(node, hooks), keepsOnlyMessages(node));
    },
  }),
  infostation: askedOnly,
});
