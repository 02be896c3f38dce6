import type { Code, CodeDefinition } from "./code.js";
import { RobustSoliton } from "./soliton.js";
import { Form } from "./vector.js";

/** Luby's code: a degree from the robust soliton distribution, and a seed that says which blocks. */
export const lt: CodeDefinition<Extract<Code, { name: "lt" }>> = {
  title: "LT",
  form: Form.seed,
  vectors({ c, delta }, blocks, random) {
    const soliton = new RobustSoliton(blocks, c, delta);
    return (memory, at) => {
      memory.setUint32(at, soliton.degreeAt(random.double()), true);
      memory.setInt32(at + 4, random.int32(), true);
      memory.setInt32(at + 8, random.int32(), true);
    };
  },
};
