import { countUpTo } from "../base/sorted.js";
import type { Code, CodeDefinition } from "./code.js";
import { RobustSoliton } from "./soliton.js";
import { Form } from "./vector.js";

/** Draws by weight. A degree above `blocks`, as in a short last generation, stands for all of them. */
function ownDegrees(weights: Record<number, number>, blocks: number): Pick<RobustSoliton, "degreeAt"> {
  const entries = Object.entries(weights).filter(([, weight]) => weight > 0);
  const cumulative: number[] = [];
  for (const [, weight] of entries) cumulative.push((cumulative.at(-1) ?? 0) + weight);
  const degrees = entries.map(([degree]) => Math.min(blocks, Number(degree)));
  const last = degrees.length - 1;
  return { degreeAt: (quantile) => degrees[Math.min(last, countUpTo(cumulative, quantile * cumulative[last]))] };
}

/** Luby's code: a degree from the robust soliton distribution or the scenario's own, and a seed that says which blocks. */
export const lt: CodeDefinition<Extract<Code, { name: "lt" }>> = {
  title: "LT",
  form: Form.seed,
  vectors({ c, delta, degrees }, blocks, random) {
    const distribution = degrees ? ownDegrees(degrees, blocks) : new RobustSoliton(blocks, c, delta);
    return (memory, at) => {
      memory.setUint32(at, distribution.degreeAt(random.double()), true);
      memory.setInt32(at + 4, random.int32(), true);
      memory.setInt32(at + 8, random.int32(), true);
    };
  },
};
