import type { Agent } from "../agent/agent.js";
import type { Protocol } from "../api/protocol.js";

/** Stands between a host's agents and the program that decides for them. */
export interface ProgramDriver {
  readonly definition: Protocol;
  beforeStep?(step: number, agents: Iterable<Agent>): Promise<void>;
  /** Has the program answer the agents that wait, and resumes them, until none does. */
  answer(): Promise<void> | undefined;
  /** Call once the agents have been told what arrived. `time` is the step's end. */
  afterStep(step: number, time: number): Promise<void>;
  /** Call when the host may have nothing more to ask. */
  conclude(time: number): Promise<void>;
}
