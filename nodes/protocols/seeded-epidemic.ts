import { extend } from "../api/protocol.js";
import { epidemic } from "./protocols.js";

/** For `twohop validate`: the server pushes each file to a few vehicles as it comes into being, and they spread it. */
export default extend(epidemic, {
  name: "seeded-epidemic",
  options: { seeds: { default: 1, min: 0, whole: true } },
  reactive: true,
  server: (node) => ({
    onFile(file) {
      const unchosen = node.links.filter(({ peer }) => peer.kind === "vehicle");
      for (let seed = 0; seed < node.options.seeds && unchosen.length > 0; seed++)
        unchosen.splice(Math.floor(node.random() * unchosen.length), 1)[0].push(file);
    },
  }),
});
