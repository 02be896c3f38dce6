import type { Settings } from "../src/wire/messages.js";
import type { Protocol } from "./protocol.js";

/** A run's settings, with what a host learns by loading the protocol. */
export interface AgentSettings extends Settings {
  definition: Protocol;
  openLoop: boolean;
}
