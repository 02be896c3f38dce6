// Runs SUMO for as long as its output is read, and no longer.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { causeOf, InputError, RunError, systemCode } from "../../base/errors.js";
import { isFile } from "../../system/paths.js";
import { endProcessGroup, HAS_PROCESS_GROUPS } from "../../system/process-group.js";
import type { Reading } from "../reading/reading.js";

const BREATH_MS = 100;
const MOST_SAID = 4000;

export interface SumoCall {
  args: string[];
  cwd: string;
  /** A temporary folder, which is removed should this process be killed outright. */
  folder: string;
}

/** Ends SUMO and clears up, should this process be killed outright. */
function startGuard(pid: number | undefined, folder: string): ChildProcess | undefined {
  if (pid === undefined || !HAS_PROCESS_GROUPS) return undefined;
  const script = 'read _; kill -9 "-$0"; rm -rf "$1"';
  return spawn("/bin/sh", ["-c", script, String(pid), folder], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  }).on("error", () => {});
}

/** `read` is given what SUMO writes, and need not read it all. */
export async function withSumo(
  reading: Reading,
  { args, cwd, folder }: SumoCall,
  read: (texts: AsyncIterable<string>) => Promise<void>,
): Promise<void> {
  let stop = async (): Promise<unknown> => undefined;
  try {
    const own = resolve(process.env.SUMO_HOME ?? "", "bin", "sumo");
    const program = process.env.SUMO_HOME && isFile(own) ? own : "sumo";
    const child = spawn(program, args, {
      cwd,
      stdio: ["ignore", "pipe", "pipe"],
      detached: HAS_PROCESS_GROUPS,
    });
    const guard = startGuard(child.pid, folder);
    const end = (): void =>
      void (child.pid && child.exitCode === null && child.signalCode === null && endProcessGroup(child.pid));
    let said = "";
    let interruption: unknown;
    child.stderr.setEncoding("utf8").on("data", (text) => {
      said = (said + text).slice(-MOST_SAID);
    });
    const closed = once(child, "close").catch((error: Error) => error);
    // SUMO may be silent for long, as it loads a city.
    const ticker = setInterval(() => {
      reading.breathe().catch((error) => {
        interruption = error;
        end();
      });
    }, BREATH_MS);
    stop = () => {
      clearInterval(ticker);
      end();
      guard?.kill("SIGKILL");
      child.stdout.destroy();
      return closed;
    };
    async function* output(): AsyncGenerator<string> {
      yield* child.stdout.setEncoding("utf8");
      const ending = await closed;
      if (interruption) throw interruption;
      if (ending instanceof Error) {
        const cause =
          systemCode(ending) === "ENOENT"
            ? "there is no program sumo on the PATH, or under SUMO_HOME"
            : causeOf(ending);
        throw reading.refuse(
          undefined,
          `cannot run SUMO: ${cause}. Install it (on Debian: apt install sumo), or name its floating car data`,
        );
      }
      const [code, signal] = ending;
      if (code === 0) return;
      const message = `${reading.file.path}: SUMO ${signal ? `was killed by ${signal}` : "failed"}:\n${said.slice(Math.max(0, said.indexOf("Error:"))).trim()}`;
      throw signal ? new RunError(message) : new InputError(message);
    }
    await read(output());
  } finally {
    await stop();
  }
}
