import type { Random } from "../base/random.js";
import type { Form } from "./vector.js";

/** Each is left out where it has its default. */
export interface Variations {
  field?: 256;
  /** Blocks that are coded together. */
  generation?: number;
  systematic?: true;
}

/** A code as a scenario chooses it. `degrees` has weights by degree, in place of the robust soliton's. */
export type Code = Variations &
  (
    | { name: "uniform" }
    | { name: "lt"; c: number; delta: number; decoder: "rank" | "peeling"; degrees?: Record<number, number> }
  );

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
