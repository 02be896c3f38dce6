// What the two ways of working through schedules, lockstep.ts and pipeline.ts, have in common. Both give the same results.

import type { FrameRequest, Outcome } from "../../src/radio/air/frames.js";
import type { Turn, TurnRequest } from "../../src/radio/exclusive/turns.js";
import type { Schedule } from "../../src/wire/messages.js";
import type { RunContext } from "../agent/run-context.js";
import type { ProgramDriver } from "../program/driver.js";
import type { AgentSet } from "./agent-set.js";
import type { Exchange } from "./exchange.js";

/** The orchestrator, as a stepper sees it. */
export interface Progress {
  /** The host's nodes have come as far as this step. */
  passed(stepIndex: number): void;
  /** Submits these frames, has the media run this step, and returns the outcomes. Both lists are by radio. */
  runMedia(stepIndex: number, frames: FrameRequest[][]): Promise<Outcome[][]>;
  /** Submits these requests to the arbiter, and returns the turns that start in this step. */
  askForTurns(stepIndex: number, requests: TurnRequest[]): Promise<Turn[]>;
  /** Reports the results of these agents, which have finished every step through `until`. `stepsRun` were in lockstep. */
  report(through: Pick<Schedule, "until" | "last">, sets: readonly AgentSet[], stepsRun: number): Promise<void>;
}

export interface StepperNeeds {
  context: RunContext;
  exchange: Exchange;
  progress: Progress;
  driver?: ProgramDriver;
}

/** Works through one schedule. */
export type Stepper = (schedule: Schedule) => Promise<void>;
