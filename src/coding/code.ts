import type { Random } from "../base/random.js";
import type { Form } from "./vector.js";

/** A code as a scenario chooses it. */
export type Code = { name: "uniform" } | { name: "lt"; c: number; delta: number; decoder: "rank" | "peeling" };

export const LT_DEFAULTS = { name: "lt", c: 0.03, delta: 0.05, decoder: "rank" } as const;

/** A code is the way in which it draws its encoding vectors. codes.ts lists them. */
export interface CodeDefinition<Settings extends Code = Code> {
  title: string;
  form: Form;
  /** Returns what writes the next vector at `at`. It may spill up to three bytes past the vector's end. */
  vectors(code: Settings, blocks: number, random: Random): (memory: DataView, at: number) => void;
}

export interface FileLayout {
  size: number;
  /** 0, like the size, where packets are vectors alone. */
  blockSize: number;
  /** K */
  blocks: number;
  code: Code;
}
