/** Seconds by which two computed times may differ and still be one moment: above rounding, below a microsecond. */
export const TOLERANCE = 1e-7;

/** Rounds to a nanosecond, so that one moment reached by two computations is one number. */
export function roundTime(seconds: number): number {
  return Math.round(seconds * 1e9) / 1e9 + 0;
}

/** Step n covers the times in ((n - 1) * step, n * step]. */
export function stepAt(time: number, step: number): number {
  return Math.ceil((time - TOLERANCE) / step) + 0;
}

export function endOfStep(index: number, step: number): number {
  return roundTime(index * step);
}

/** Seconds on the wall clock, in milliseconds. A timer that is set beyond 32 bits of them would fire at once. */
export function timerDelay(seconds: number): number {
  return Math.min(Math.ceil(1000 * seconds), 2 ** 31 - 1);
}

/** The simulated time at a node, in seconds. */
export interface Clock {
  readonly time: number;
}
