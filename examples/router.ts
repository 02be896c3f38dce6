// A router makes a few decisions about whole messages. twohop swaps the summaries, makes room and does the counting.
// This one is binary Spray and Wait: each message has a few copies, and a relay gets half of those that the sender has.
import { defineRouter } from "twohop/protocol";

export default defineRouter<number, { copies: number }>({
  name: "starter",

  // Defaults. Change one with --set protocol.options.copies=8, or sweep it with --vary.
  options: { copies: 6 },

  // Called once for each node. Keep its state in here, and use node.random(), never Math.random().
  router(node) {
    return {
      // message.data is yours, and travels with the message.
      onCreated(message) {
        message.data = node.options.copies;
      },

      // A message for the peer always goes. This is asked about the others.
      forwards: (message) => message.data > 1,

      dataFor: (message) => Math.floor(message.data / 2),

      // Only a transfer that has ended takes copies away.
      onSent(message, link) {
        if (!message.isFor(link)) message.data = Math.ceil(message.data / 2);
      },

      // There are also priority, accepts, victim, summary, onSummary, onReceived and onAborted: see docs/routers.md.
    };
  },
});
