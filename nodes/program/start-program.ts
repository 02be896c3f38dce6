import type { ProgramChoice } from "../../src/scenario/scenario.js";
import type { Protocol } from "../api/protocol.js";
import type { ProgramDriver } from "./driver.js";
import { HookDriver } from "./hook-driver.js";
import { Program, type ProgramPlace } from "./program.js";
import { checkHello } from "./replies.js";
import { StepDriver } from "./step-driver.js";

export interface StartedProgram {
  definition: Protocol;
  driver: ProgramDriver;
  /** Call once the run is over. */
  close?(): void;
}

async function greeted(program: Program): Promise<StartedProgram> {
  const { answer: hello } = await program.ask(undefined, checkHello, "before it had said hello");
  const driver = hello.version === 1 ? new StepDriver(program, hello) : new HookDriver(program, hello);
  return { definition: driver.definition, driver };
}

/** Starts a program, and waits for it to introduce itself. */
export async function startProgram({ command, folder }: ProgramChoice, place: ProgramPlace): Promise<StartedProgram> {
  const program = new Program(`the program "${[command].flat().join(" ")}"`, place);
  await program.start(command, folder);
  return greeted(program);
}

/** Joins the process that has asked for the run. That may stand at a breakpoint, so it has no time limit. */
export async function joinCaller(address: string, place: Omit<ProgramPlace, "timeout">): Promise<StartedProgram> {
  const program = new Program("the caller's protocol", { ...place, timeout: Infinity });
  program.join(address);
  return { ...(await greeted(program)), close: () => program.close() };
}
