import { defineProtocol, defineRouter } from "../api/protocol.js";
import { askedOnly, carrier, keepsOnlyMessages } from "./parts/carrier.js";
import { router } from "./parts/messages.js";
import { together } from "./parts/together.js";
import { byContent } from "./parts/variants.js";
import { blocksOrWhole, builtInRouter } from "./parts/whole-messages.js";

const inBlocks = defineProtocol({
  name: "direct",
  options: {},
  openLoop: true,
  reactive: true,
  vehicle: byContent({
    soleFile: keepsOnlyMessages,
    general: (node) => together(carrier(node, router(node, { forwards: () => false }).hooks), keepsOnlyMessages(node)),
  }),
  infostation: askedOnly,
});

const whole = builtInRouter(defineRouter({ name: "direct", router: () => ({ forwards: () => false }) }));

/** The baseline: a file goes from where it starts to those that want it, and nobody relays. */
export default blocksOrWhole(inBlocks, whole);
