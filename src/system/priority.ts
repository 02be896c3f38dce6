// On Linux each thread has a priority of its own. Elsewhere, nothing here has any effect.
import { readdirSync, readFileSync } from "node:fs";
import { getPriority, setPriority } from "node:os";

const THREADS = "/proc/self/task";
const STEP = 10;
const LOWEST = 19;

/**
 * Has the compiler's, the collector's and any other worker's threads give way to the main one, which would otherwise
 * spend a tenth of its time waiting for a core. ZeroMQ's stay as they are, since the main one waits for them.
 * They are known by the names that they give themselves when they first run, so a message must have crossed a socket.
 */
export function favourMainThread(): void {
  if (process.platform !== "linux") return;
  try {
    const priority = Math.min(getPriority(process.pid) + STEP, LOWEST);
    for (const thread of readdirSync(THREADS).map(Number)) {
      const isSocket = readFileSync(`${THREADS}/${thread}/comm`, "utf8").startsWith("ZMQ");
      if (thread !== process.pid && !isSocket) setPriority(thread, priority);
    }
  } catch {
    // A sandbox may forbid it, and only speed is lost.
  }
}
