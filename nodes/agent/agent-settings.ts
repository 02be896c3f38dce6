import type { FileLayout } from "../../src/coding/code.js";
import type { Settings } from "../../src/wire/messages.js";
import type { Behaviour, Protocol } from "../api/protocol.js";

/** A run's settings, with what a host learns by loading the protocol. */
export interface AgentSettings extends Settings {
  definition: Protocol;
  options: Record<string, unknown>;
  openLoop: boolean;
  /** The file as the coding sees it: without payloads, its blocks have no bytes. */
  coded: FileLayout;
  /** The ids of nodes by their numbers, as far as the host has been told. */
  names: Map<number, string>;
  /** Is shown each node's hooks, where they are a user's. */
  review?(behaviour: Behaviour): void;
}

export function agentSettings(
  settings: Settings,
  definition: Protocol,
  options: Record<string, unknown>,
  review?: AgentSettings["review"],
): AgentSettings {
  const { file, payloads } = settings;
  const { openLoop = false } = definition;
  return {
    ...settings,
    definition,
    options,
    review,
    names: new Map(),
    openLoop: Boolean(typeof openLoop === "function" ? openLoop(options) : openLoop),
    coded: payloads ? file : { ...file, size: 0, blockSize: 0 },
  };
}
