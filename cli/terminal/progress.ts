import { bar, roughly } from "../../src/base/numbers.js";
import { warn } from "./terminal.js";

const REDRAW_MS = 100;
const ENDINGS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const CLEAR_LINE = "\r\u001b[K";

interface Watched {
  signal: AbortSignal;
  onProgress(share: number): void;
  onWarning(message: string): void;
  onNotice(message: string): void;
}

/** Runs long work and turns Ctrl-C and its like into its abort signal. If it `hasEnd`, a terminal shows its progress. */
export async function watching<T>(work: (watched: Watched) => Promise<T>, hasEnd = true): Promise<T> {
  const shown = hasEnd && process.stderr.isTTY && process.env.TERM !== "dumb";
  const controller = new AbortController();
  const interrupt = (): void => controller.abort();
  let first: { at: number; share: number } | undefined;
  let done = 0;

  const onProgress = (share: number): void => {
    if (share > 0) first ??= { at: performance.now(), share };
    done = Math.max(done, share);
  };
  const draw = (): void => {
    // The pace counts from the first report, which leaves out start-up and work that was done before.
    const left =
      first && done > first.share ? ((performance.now() - first.at) * (1 - done)) / (done - first.share) : undefined;
    const width = Math.max(5, Math.min(40, (process.stderr.columns || 80) - 28));
    const percent = `${Math.floor(100 * done)}%`.padStart(4);
    process.stderr.write(
      `${CLEAR_LINE}${bar(done, width)} ${percent}  ${left === undefined ? "starting" : `${roughly(left / 1000)} left`}`,
    );
  };

  const onNotice = (message: string): void => {
    if (shown) process.stderr.write(CLEAR_LINE);
    warn(message);
  };
  const onWarning = (message: string): void => onNotice(`Warning: ${message}`);

  const timer = shown ? setInterval(draw, REDRAW_MS) : undefined;
  for (const ending of ENDINGS) process.on(ending, interrupt);
  try {
    return await work({ signal: controller.signal, onProgress, onWarning, onNotice });
  } finally {
    for (const ending of ENDINGS) process.off(ending, interrupt);
    clearInterval(timer);
    if (shown) process.stderr.write(CLEAR_LINE);
  }
}
