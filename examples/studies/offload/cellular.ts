import { defineProtocol } from "twohop/protocol";

/** The baseline: each vehicle fetches every file over cellular, as soon as that exists. */
export default defineProtocol({
  name: "cellular",
  vehicle: (node) => ({ onFile: (file) => node.fetch(file) }),
});
