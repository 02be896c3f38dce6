import { defineRouter } from "../api/protocol.js";
import { builtInRouter } from "./parts/whole-messages.js";

/** First Contact (Jain, Fall and Patra, 2004): the one copy of a message goes to any peer that has not had it yet. */
export default builtInRouter(
  defineRouter({
    name: "first-contact",
    router: (_, carrier) => ({
      forwards: ({ path }, link) => !path.includes(link.peer.id),
      onSent: (message) => carrier.remove(message),
    }),
  }),
);
