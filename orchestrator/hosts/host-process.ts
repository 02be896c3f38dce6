import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { causeOf } from "../../src/base/errors.js";
import { usableCores } from "../../src/system/cores.js";
import { installedPath } from "../../src/system/installation.js";
import { endProcessGroup, HAS_PROCESS_GROUPS } from "../../src/system/process-group.js";
import { LAUNCH_VARIABLE, type Launch } from "../../src/wire/launch.js";
import { drained, passOnPrinting, printTarget } from "./printing.js";

/**
 * Frames come and go by the gigabyte. By default glibc returns each to the system, and faults the next one in, a
 * small page at a time. An arena of a thread's own, such as ZeroMQ's, would do so whatever the thresholds.
 */
const MALLOC_SETTINGS = {
  MALLOC_MMAP_THRESHOLD_: String(2 ** 25),
  MALLOC_TRIM_THRESHOLD_: String(2 ** 28),
  MALLOC_TOP_PAD_: String(2 ** 26),
  MALLOC_ARENA_MAX: "1",
  GLIBC_TUNABLES: "glibc.malloc.hugetlb=1",
};

/**
 * A host collects its young garbage itself, and the frames among it are freed there and then. Its small heap would
 * otherwise get a full collection too often.
 */
const HOST_FLAGS = ["--expose-gc", "--initial-old-space-size=96", "--no-concurrent-array-buffer-sweeping"];

/**
 * V8 gives much work to helper threads, to save its main thread a little. That pays while a core is spare. Where none
 * is, they take their time from another host, so the collector does without them.
 */
const NO_SPARE_CORE_FLAGS = ["--no-parallel-scavenge"];

const OWN_LIMITS = "/proc/self/limits";

/** WebAssembly reserves 10 GB of addresses to spare itself the checking of bounds, which `ulimit -v` may forbid. */
export function addressSpaceFlags(): string[] {
  const limited = existsSync(OWN_LIMITS) && /^Max address space +\d/m.test(readFileSync(OWN_LIMITS, "utf8"));
  return limited ? ["--disable-wasm-trap-handler"] : [];
}

/** Node's flags for one of `abreast` hosts. */
export function hostFlags(abreast: number, cores: number): string[] {
  return [...HOST_FLAGS, ...addressSpaceFlags(), ...(abreast < cores ? [] : NO_SPARE_CORE_FLAGS)];
}

/** How a host came to its end, in words that follow its name. */
export interface Ending {
  what: string;
  signal?: string | null;
}

export interface HostProcess {
  /** 0 where it is not known. */
  pid: number;
  /** Which it is, for a message. */
  label: string;
  ended: Promise<Ending>;
  /** `failure` is why the run did not complete, if it did not. */
  end(failure: string | null): void;
}

/** Starts one of `abreast` hosts on this machine. Whatever it starts ends with it. */
export function startHost(launch: Launch, abreast = 1): HostProcess {
  const child = spawn(
    process.execPath,
    [...hostFlags(abreast, usableCores()), installedPath("dist", "nodes", "host", "host-main.js")],
    {
      stdio: ["pipe", printTarget(), printTarget()],
      detached: HAS_PROCESS_GROUPS,
      env: { ...MALLOC_SETTINGS, ...process.env, [LAUNCH_VARIABLE]: JSON.stringify(launch) },
    },
  );
  passOnPrinting(child);
  const { pid = 0 } = child;
  const ended = once(child, "exit").then(
    async ([code, signal]): Promise<Ending> => {
      if (HAS_PROCESS_GROUPS) endProcessGroup(pid);
      await drained(child);
      return { what: signal === null ? `exited with code ${code}` : `was killed by ${signal}`, signal };
    },
    (error): Ending => ({ what: `cannot be started (${causeOf(error)})` }),
  );
  const end = (): void => {
    if (pid > 0 && child.exitCode === null && child.signalCode === null) endProcessGroup(pid);
  };
  return { pid, label: `process ${pid}`, ended, end };
}
