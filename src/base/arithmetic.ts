export function sumOf<Item>(items: readonly Item[], value: (item: Item, index: number) => number): number {
  return items.reduce((sum, item, index) => sum + value(item, index), 0);
}

export function meanOf<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return sumOf(items, value) / items.length;
}

/**
 * Adds `term`, which is positive, to `start` for as long as the sum stays at or below `limit`. The result has the same
 * last digit as a loop would give, but does not take the loop's time: between two powers of 2, doubles are evenly
 * spaced, so each addition moves the sum by the same amount.
 */
export function addRepeatedly(start: number, term: number, limit: number): { sum: number; count: number } {
  let sum = start;
  let count = 0;
  while (sum + term <= limit) {
    const before = sum;
    sum += term;
    count++;
    const increase = sum + term - sum;
    if (increase !== sum - before) continue;
    const more = Math.floor((Math.min(limit, nextPowerOfTwo(before)) - sum) / increase) - 1;
    if (more <= 0) continue;
    sum += more * increase;
    count += more;
  }
  return { sum, count };
}

/** The least power of 2, or negative of one, that is above `value`. It is 0 for a value that is 0. */
function nextPowerOfTwo(value: number): number {
  if (value === 0) return 0;
  let power = 1;
  while (power < Math.abs(value)) power *= 2;
  while (power / 2 >= Math.abs(value)) power /= 2;
  return value < 0 ? -power / 2 : power === value ? 2 * power : power;
}
