// What the parts that deal with requests need of their node.
import type { Clock } from "../../src/base/time.js";
import type { FileLayout } from "../../src/coding/code.js";
import type { NodePlan } from "../../src/mobility/mobility.js";
import type { LogEntry } from "../../src/results/log-entry.js";
import type { Settings } from "../../src/wire/messages.js";
import type { Behaviour, File } from "../api/protocol.js";
import type { Holdings } from "../packets/holdings.js";
import type { SourceStore } from "../packets/source-store.js";
import type { SendMessage } from "./messages.js";

type Fields<Event> = Omit<Extract<LogEntry, { event: Event }>, "t" | "event">;

export interface NodeParts {
  readonly plan: NodePlan;
  readonly settings: Settings;
  /** The files as the coding sees them. */
  readonly layouts: readonly FileLayout[];
  readonly sources: SourceStore;
  readonly clock: Clock;
  readonly timers: { at(time: number, action: () => void): void };
  /** The protocol's hooks, and whether the last call went to a program that has yet to answer. */
  readonly hooks: { readonly behaviour: Behaviour; readonly isWaiting: boolean };
  readonly holdings: Holdings;
  readonly log: {
    note<Event extends LogEntry["event"]>(t: number, event: Event, fields: () => Fields<Event>, order?: number): void;
  };
  readonly send: SendMessage;
  /** The `file` that a protocol gets. */
  viewOf(file: number): File;
}

/** Work that stops wherever the protocol is a program that has yet to answer. */
export type Work = Generator<void, void, void>;
