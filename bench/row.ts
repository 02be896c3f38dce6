/** One line of the benchmark's table. */
export interface Row {
  work: string;
  /** What was measured, in words and figures. */
  detail: string;
  /** Undefined if a peer is missing, which `detail` then names. */
  value: number | undefined;
  unit: string;
  target?: { atLeast: number } | { atMost: number };
}

export function holds({ value, target }: Row): boolean | undefined {
  if (value === undefined || target === undefined) return undefined;
  return "atLeast" in target ? value >= target.atLeast : value <= target.atMost;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.ceil((sorted.length - 1) / 2)]) / 2;
}

export function milliseconds(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}
