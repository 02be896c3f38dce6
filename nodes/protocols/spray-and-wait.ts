import { defineProtocol, defineRouter, type Message } from "../api/protocol.js";
import { askedOnly, carrier, keepsOnlyMessages } from "./parts/carrier.js";
import { router } from "./parts/messages.js";
import { together } from "./parts/together.js";
import { byContent } from "./parts/variants.js";
import { blocksOrWhole, builtInRouter } from "./parts/whole-messages.js";

const COPIES = { default: 6, min: 1, whole: true };

const inBlocks = defineProtocol({
  name: "spray-and-wait",
  options: { copies: COPIES },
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

const whole = builtInRouter(
  defineRouter<number, { copies: typeof COPIES; binary: boolean }>({
    name: "spray-and-wait",
    options: { copies: COPIES, binary: true },
    router({ options }) {
      /** The copies that go with each message that is being sent. More may arrive before it has ended. */
      const given = new WeakMap<Message<number>, number>();
      return {
        onCreated(message) {
          message.data = options.copies;
        },
        forwards: ({ data: copies }) => copies > 1,
        dataFor(message, link) {
          const copies = message.isFor(link) ? 0 : options.binary ? Math.floor(message.data / 2) : 1;
          given.set(message, copies);
          return copies;
        },
        onSent(message) {
          message.data -= given.get(message) as number;
        },
        onDuplicate(message, copies) {
          message.data += copies;
        },
      };
    },
  }),
);

/** Spray and Wait: a relay gets half of a message's copies, or just one, and one that has a single copy only delivers. */
export default blocksOrWhole(inBlocks, whole);
