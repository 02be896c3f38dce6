import type { Agent } from "../agent/agent.js";

/** Stands between a host's agents and the program that decides for them. */
export interface ProgramDriver {
  /** Call with the agents that are about to run this step. */
  beforeStep?(step: number, agents: Iterable<Agent>): Promise<void>;
  /** Has the program answer the agents that wait, and resumes them, until none does. */
  answer(): Promise<void> | undefined;
  /** Call once the agents have been told what arrived. `time` is the step's end. */
  afterStep(step: number, time: number): Promise<void>;
  /** Call when the host may have nothing more to ask. */
  conclude(time: number): Promise<void>;
}

/** One driver for all of a host's programs, if it has any. Each has nodes of its own. */
export function joined(given: readonly (ProgramDriver | undefined)[]): ProgramDriver | undefined {
  const drivers = [...new Set(given)].filter((driver) => driver !== undefined);
  if (drivers.length < 2) return drivers[0];
  const each = async (work: (driver: ProgramDriver) => Promise<void> | undefined): Promise<void> => {
    for (const driver of drivers) await work(driver);
  };
  return {
    beforeStep: (step, agents) => each((driver) => driver.beforeStep?.(step, agents)),
    answer: () => each((driver) => driver.answer()),
    afterStep: (step, time) => each((driver) => driver.afterStep(step, time)),
    conclude: (time) => each((driver) => driver.conclude(time)),
  };
}
