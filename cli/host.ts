import { join } from "node:path";
import { runLauncher } from "../orchestrator/hosts/launcher.js";
import { DEFAULT_WAIT } from "../orchestrator/run/run.js";
import { hostKeyName, KEYS } from "../src/wire/key-files.js";
import { JSON_FLAG, seconds, valued } from "./terminal/flags.js";
import { watching } from "./terminal/progress.js";
import { print, printJson } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";

interface Args {
  connect: string;
  listen?: string;
  key?: string;
  wait?: string;
  json?: boolean;
}

const DEFAULT_KEY = join(KEYS, hostKeyName(1));

async function run({ connect, listen, key = DEFAULT_KEY, wait, json }: Args): Promise<void> {
  const options = { connect, listen, key, wait: seconds("wait", wait) ?? DEFAULT_WAIT };
  const host = await watching((watched) => runLauncher({ ...options, ...watched }), false);
  if (json) printJson({ host });
  else print(["The run is complete. Its results are on the orchestrator's machine."]);
}

export const hostCommand: Command = {
  syntax: "host",
  summary: "Carry part of a run that waits on another machine",
  positionals: {},
  options: {
    connect: valued("The HOST:PORT of twohop run --listen", { demandOption: true }),
    key: valued("This host's key", { defaultDescription: DEFAULT_KEY }),
    listen: valued("The HOST:PORT at which other hosts reach this one", { defaultDescription: "a free port" }),
    wait: valued("How long to wait for the run", { defaultDescription: "10min" }),
    ...JSON_FLAG,
  },
  examples: [["host --connect 192.0.2.7:5555 --key keys/host-2.key", "One host; start one for each core"]],
  run,
};
