// Runs SUMO for as long as its output is read, and no longer.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { basename, join } from "node:path";
import { causeOf, InputError, RunError, systemCode } from "../../base/errors.js";
import { isSumoOutput, sumoOptions } from "../../scenario/sumo-config.js";
import { isFile } from "../../system/paths.js";
import { privateFolder, removeFolder } from "../../system/private-folder.js";
import { endProcessGroup, HAS_PROCESS_GROUPS } from "../../system/process-group.js";
import type { Reading } from "./reading.js";

const BREATH_MS = 100;
const MOST_SAID = 4000;
/** SUMO's seed is a signed integer of 32 bits. */
const SEEDS = 2 ** 31;

/** SUMO puts a prefix before a file's own name, so this leads out of any folder. */
const UP_TO_ROOT = "../".repeat(40);

function argumentsOf(reading: Reading, folder: string): string[] {
  const config = reading.file.path;
  const options = sumoOptions(config);
  if (Number(options.get("remote-port")) > 0) {
    throw reading.refuse(undefined, "with remote-port, SUMO would wait for a TraCI client. Take that option out");
  }
  const outputs = [...options].filter(([name]) => isSumoOutput(name) && !/^fcd-output/.test(name));
  if (outputs.length > 0)
    reading.warn(`SUMO's other outputs are not kept: ${outputs.map(([name]) => name).join(", ")}`);
  const settings = {
    seed: ((reading.seed % SEEDS) + SEEDS) % SEEDS,
    random: false,
    "fcd-output": "stdout",
    "fcd-output.attributes": "x,y,speed,type",
    "human-readable-time": false,
    // These would write to standard output too.
    "no-step-log": true,
    verbose: false,
    "print-options": false,
    "duration-log.statistics": false,
    // Without SUMO_HOME, it would look for its schemas on the web.
    "xml-validation": "never",
    "xml-validation.net": "never",
    "xml-validation.routes": "never",
    // Replications would write over each other's files, and the user's.
    "output-prefix": HAS_PROCESS_GROUPS ? `${UP_TO_ROOT}${folder}/` : `${basename(folder)}-`,
    ...Object.fromEntries(outputs.map(([name]) => [name, `${name}.xml`])),
  };
  return ["-c", config, ...Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)])];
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
export async function withSumo(reading: Reading, read: (texts: AsyncIterable<string>) => Promise<void>): Promise<void> {
  const folder = privateFolder();
  let stop = async (): Promise<unknown> => undefined;
  try {
    const own = join(process.env.SUMO_HOME ?? "", "bin", "sumo");
    const program = process.env.SUMO_HOME && isFile(own) ? own : "sumo";
    const child = spawn(program, argumentsOf(reading, folder), {
      cwd: folder,
      stdio: ["ignore", "pipe", "pipe"],
      detached: HAS_PROCESS_GROUPS,
    });
    const guard = startGuard(child.pid, folder);
    const end = (): void =>
      void (child.pid && child.exitCode === null && child.signalCode === null && endProcessGroup(child.pid));
    let [said, interruption]: [string, unknown] = ["", undefined];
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
    removeFolder(folder);
  }
}
