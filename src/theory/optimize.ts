// The Appendix's Algorithm 1: the shares of velocity classes that give the highest mean throughput.
import { sumOf } from "../base/arithmetic.js";
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";

export interface Optimum {
  /** In the order of the velocities. */
  shares: number[];
  /** The vehicle-to-vehicle throughput with these shares, over that with equal ones. */
  gain: number;
}

/** A share that should be 0 can come out a little below it. */
const ROUNDING = 1e-12;

/** Solves a linear system by elimination with partial pivoting. Each row ends with its right-hand side. */
function solve(rows: number[][]): number[] {
  const size = rows.length;
  for (let column = 0; column < size; column++) {
    let best = column;
    for (let row = column; row < size; row++)
      if (Math.abs(rows[row][column]) > Math.abs(rows[best][column])) best = row;
    [rows[column], rows[best]] = [rows[best], rows[column]];
    for (let row = 0; row < size; row++) {
      const factor = row === column ? 0 : rows[row][column] / rows[column][column];
      for (let k = column; k <= size; k++) rows[row][k] -= factor * rows[column][k];
    }
  }
  return rows.map((row, index) => row[size] / row[index]);
}

/** The shares of `speeds`, which ascend, with none for the fastest if that is best. */
function sharesOfSlowest(speeds: readonly number[]): number[] {
  for (let count = speeds.length; count > 1; count--) {
    const kept = speeds.slice(0, count);
    const weights = solve(kept.map((own, i) => [...kept.map((other, k) => (i === k ? 0 : 1 / own + 1 / other)), 1]));
    const norm = sumOf(weights, Math.abs);
    if (weights.every((weight) => weight / norm > -ROUNDING))
      return weights.map((weight) => (weight / norm > ROUNDING ? weight / norm : 0));
  }
  return [1];
}

/** F(p), over unordered pairs. */
function objective(speeds: readonly number[], shares: readonly number[]): number {
  return sumOf(shares, (share, i) => (share * (1 - share)) / speeds[i]);
}

/** Each velocity is a class of its own. Only its size matters, in any unit. */
export function optimize(velocities: readonly number[]): Optimum {
  if (velocities.length === 0 || velocities.length > LIMITS.classes) {
    throw new InputError(`give 1 to ${LIMITS.classes} speeds, not ${velocities.length}`);
  }
  const bad = velocities.findIndex((velocity) => !Number.isFinite(velocity) || velocity === 0);
  if (bad >= 0) throw new InputError(`speed ${bad + 1} is ${velocities[bad]}, and must be a number other than 0`);
  const speeds = velocities.map(Math.abs);
  const order = [...speeds.keys()].sort((one, other) => speeds[one] - speeds[other]);
  const sorted = sharesOfSlowest(order.map((index) => speeds[index]));
  const shares = speeds.map((_, index) => sorted[order.indexOf(index)] ?? 0);
  const equal = objective(speeds, Array(speeds.length).fill(1 / speeds.length));
  return { shares, gain: equal > 0 ? objective(speeds, shares) / equal : 1 };
}
