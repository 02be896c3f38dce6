import type { ProgramChoice } from "../../src/scenario/scenario.js";
import type { Protocol } from "../api/protocol.js";
import type { ProgramDriver } from "./driver.js";
import { HookDriver } from "./hook-driver.js";
import { Program, type ProgramPlace } from "./program.js";
import { checkHello } from "./replies.js";
import { StepDriver } from "./step-driver.js";

/** Starts a program, and waits for it to introduce itself. */
export async function startProgram(
  { command, folder }: ProgramChoice,
  place: ProgramPlace,
): Promise<ProgramDriver & { definition: Protocol }> {
  const program = new Program(command, place);
  await program.start(command, folder);
  const { answer: hello } = await program.ask(undefined, checkHello, "before it had said hello");
  return hello.version === 1 ? new StepDriver(program, hello) : new HookDriver(program, hello);
}
