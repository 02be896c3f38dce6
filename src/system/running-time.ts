// Waiting that a suspended process does not count. A timer would expire the moment that the process was resumed, and
// blame whoever had been suspended with it.

export const TICK_MS = 250;

/** Calls `giveUp` once this process has run for `seconds`. Returns what cancels that. */
export function afterRunningFor(seconds: number, giveUp: () => void): () => void {
  let ticks = 0;
  const ticker = setInterval(() => {
    if (++ticks * TICK_MS < 1000 * seconds) return;
    clearInterval(ticker);
    giveUp();
  }, TICK_MS);
  return () => clearInterval(ticker);
}
