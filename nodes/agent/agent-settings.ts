import type { FileLayout } from "../../src/coding/code.js";
import { type BufferChoice, isUserCode } from "../../src/scenario/scenario.js";
import type { GroupSettings, Settings } from "../../src/wire/messages.js";
import { Port } from "../api/layers.js";
import type { Protocol } from "../api/protocol.js";
import type { Review } from "../api/review.js";

export interface LoadedProtocol {
  definition: Protocol;
  options: Record<string, unknown>;
  /** Is shown each node's hooks, where they are a user's. */
  review?: Review;
}

/** A run's settings, with what a host learns by loading its protocols, for the nodes of one group. */
export interface AgentSettings extends Settings, LoadedProtocol {
  openLoop: boolean;
  /** The port of the messages that the protocol sends outside any layer. */
  port: number;
  relays: boolean;
  /** Undefined if a vehicle may keep all that it likes, for ever. */
  buffer: BufferChoice | undefined;
  /** The files as the coding sees them: without payloads, their blocks have no bytes. */
  coded: FileLayout[];
  fileNumbers: Map<string, number>;
  /** The ids of nodes by their numbers, as far as the host has been told. */
  names: Map<number, string>;
  /** The same settings for each group, by its name. These are for nodes that are in none. */
  byGroup: Map<string | null | undefined, AgentSettings>;
}

export function agentSettings(settings: Settings, loaded: readonly LoadedProtocol[]): AgentSettings {
  const { files, payloads, groups, protocols } = settings;
  const shared = {
    ...settings,
    coded: files.map(({ size, blockSize, blocks, code }) => ({
      size: payloads ? size : 0,
      blockSize: payloads ? blockSize : 0,
      blocks,
      code,
    })),
    fileNumbers: new Map(files.map(({ id }, number) => [id, number])),
    names: new Map(),
    byGroup: new Map(),
  };
  const forExpiry: BufferChoice | undefined = files.some(({ expires }) => expires < Infinity)
    ? { size: Infinity, drop: "oldest" }
    : undefined;
  const of = ({ protocol, relays, buffer }: Omit<GroupSettings, "name">): AgentSettings => {
    const { definition, options, review } = loaded[protocol];
    // A node that owes a response must hear at once of the request.
    const hasResponses = shared.files.some(({ answers }) => answers !== undefined);
    const declared = typeof definition.openLoop === "function" ? definition.openLoop(options) : definition.openLoop;
    const isUsers = isUserCode(protocols[protocol]);
    const port = isUsers ? Port.user : Port.builtIn;
    // What a built-in declares holds only while all nodes and files are alike.
    const openLoop = Boolean(declared) && (groups.length === 0 || isUsers) && !hasResponses;
    return { ...shared, definition, options, review, openLoop, port, relays, buffer: buffer ?? forExpiry };
  };
  for (const group of groups) shared.byGroup.set(group.name, of(group));
  return of({ protocol: 0, relays: true, buffer: null });
}
