import { defineProtocol } from "../api/protocol.js";

/** The baseline: infostations send, and vehicles only listen. */
export default defineProtocol({ name: "direct", options: {}, openLoop: true, vehicle: () => ({}) });
