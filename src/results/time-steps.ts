/** Of all that was wanted or made: how much was done in the end, and how much within each time. */
export interface TimeSteps {
  total: number;
  done: number;
  steps: [seconds: number, done: number][];
}

const MOST_STEPS = 1000;

/** `times` has null for what was never done. Of many steps only some are kept, and each of those is exact. */
export function timeSteps(times: readonly (number | null)[]): TimeSteps {
  const sorted = Float64Array.from(times.filter((time) => time !== null)).sort();
  const stride = Math.ceil(sorted.length / MOST_STEPS);
  const kept = [...sorted.keys()].filter((index) => index % stride === 0 || index === sorted.length - 1);
  return { total: times.length, done: sorted.length, steps: kept.map((index) => [sorted[index], index + 1]) };
}
