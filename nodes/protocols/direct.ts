import { defineProtocol } from "../protocol.js";

/** The baseline: infostations send, and vehicles only listen. */
export default defineProtocol({ name: "direct", options: {}, openLoop: true, vehicle: () => ({}) });
