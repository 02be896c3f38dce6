import type { FileLayout } from "../../src/coding/code.js";
import { isUserCode } from "../../src/scenario/scenario.js";
import type { Settings } from "../../src/wire/messages.js";
import { Port } from "../api/layers.js";
import type { Protocol } from "../api/protocol.js";
import type { Review } from "../api/review.js";
import { SourceStore } from "../packets/source-store.js";

export interface LoadedProtocol {
  definition: Protocol;
  options: Record<string, unknown>;
  /** Is shown each node's hooks, where they are a user's. */
  review?: Review;
}

export interface RunProtocol extends LoadedProtocol {
  /** Whether it has promised to be open-loop, and that promise counts in this run. */
  isOpenLoop: boolean;
  /** The port of the messages that it sends outside any layer. */
  port: number;
}

/** What all the nodes of one host share in a run. */
export interface RunContext {
  readonly settings: Settings;
  /** In the order of `settings.protocols`. */
  readonly protocols: readonly RunProtocol[];
  /** The files as the coding sees them: without payloads, their blocks have no bytes. */
  readonly layouts: readonly FileLayout[];
  readonly hasMessages: boolean;
  readonly fileNumbers: ReadonlyMap<string, number>;
  /** The ids of nodes by their numbers, as far as the host has been told. */
  readonly names: Map<number, string>;
  readonly sources: SourceStore;
}

export function runContext(settings: Settings, loaded: readonly LoadedProtocol[]): RunContext {
  const { files, payloads } = settings;
  const layouts = files.map(({ size, blockSize, blocks, code }) => ({
    size: payloads ? size : 0,
    blockSize: payloads ? blockSize : 0,
    blocks,
    code,
  }));
  const protocols = loaded.map(({ definition, options, review }, index): RunProtocol => {
    const declared = typeof definition.openLoop === "function" ? definition.openLoop(options) : definition.openLoop;
    const port = isUserCode(settings.protocols[index]) ? Port.user : Port.builtIn;
    return { definition, options, review, port, isOpenLoop: Boolean(declared) && settings.mayBeOpenLoop[index] };
  });
  return {
    settings,
    protocols,
    layouts,
    hasMessages: files.some(({ isMessage }) => isMessage),
    fileNumbers: new Map(files.map(({ id }, number) => [id, number])),
    names: new Map(),
    sources: new SourceStore(layouts, settings),
  };
}
