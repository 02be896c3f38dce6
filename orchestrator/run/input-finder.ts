import { fork } from "node:child_process";
import { Interrupted, onceEach } from "../../src/base/errors.js";
import type { Imports, InputFinder } from "../../src/inputs/inputs.js";
import { installedPath } from "../../src/system/installation.js";
import { endProcessGroup, HAS_PROCESS_GROUPS } from "../../src/system/process-group.js";
import { afterRunningFor } from "../../src/system/running-time.js";
import { addressSpaceFlags } from "../hosts/host-process.js";

/** The compiler takes a while to load, however short the limit on silence. */
const LEAST_SECONDS = 30;

export interface Watch {
  timeout: number;
  signal?: AbortSignal;
  onWarning?(message: string): void;
}

/**
 * Returns undefined if loading the file ends or blocks the process. The host then meets the same fault, and reports
 * where it is.
 */
function probe(file: string, { timeout, signal }: Watch): Promise<Imports | undefined> {
  const child = fork(installedPath("dist", "nodes", "host", "imports-main.js"), [file], {
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    detached: HAS_PROCESS_GROUPS,
    execArgv: addressSpaceFlags(),
  });
  let imports: Imports | undefined;
  const end = (): void => void (child.pid && endProcessGroup(child.pid));
  const cancel = afterRunningFor(Math.max(timeout, LEAST_SECONDS), end);
  signal?.addEventListener("abort", end);
  if (signal?.aborted) end();
  child.on("message", (message: Imports) => {
    if (Array.isArray(message?.pinned)) imports = message;
    if (imports) end();
  });
  return new Promise<void>((resolve) => child.on("error", () => resolve()).on("close", () => resolve())).then(() => {
    cancel();
    signal?.removeEventListener("abort", end);
    if (signal?.aborted) throw new Interrupted("Interrupted");
    return imports;
  });
}

/** Asks about each file once. `unread` has those whose imports could not be found. */
export function inputFinder(watch: Watch): InputFinder & { unread: string[] } {
  const known = new Map<string, Imports>();
  const unread: string[] = [];
  return {
    unread,
    warn: onceEach(watch.onWarning),
    async importsOf(file) {
      const imports = known.get(file) ?? (await probe(file, watch));
      if (!imports) unread.push(file);
      return known.set(file, imports ?? { files: [file], links: {}, pinned: [] }).get(file) as Imports;
    },
  };
}

/** Call this only once a host has loaded the protocol, which shows that the protocol itself is not at fault. */
export function unreadWarnings({ unread }: { unread: readonly string[] }): string[] {
  return unread.map((file) => `The imports of ${file} could not be found. List them under protocol.files`);
}
