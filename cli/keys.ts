import { InputError } from "../src/base/errors.js";
import { LIMITS } from "../src/base/limits.js";
import { quoted } from "../src/base/shell-word.js";
import { KEYS, writeKeys } from "../src/wire/key-files.js";
import { JSON_FLAG, valued, wholeNumber } from "./terminal/flags.js";
import { PROGRAM, print, printJson } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";

interface Args {
  folder?: string;
  hosts?: string;
  json?: boolean;
}

function run({ folder = KEYS, hosts = "1", json }: Args): void {
  const count = wholeNumber("hosts", hosts);
  if (count < 1 || count > LIMITS.processes)
    throw new InputError(`--hosts ${hosts}: must be from 1 to ${LIMITS.processes}`);
  const [orchestrator, ...others] = writeKeys(folder, count);
  if (json) printJson({ orchestrator, hosts: others });
  else {
    print([
      `Wrote ${[orchestrator, ...others].join(", ")}. They are secret. Copy a host's key to its machine, then:`,
      `  ${PROGRAM} run --listen THIS_MACHINE:5555 --hosts ${count} --key ${quoted(orchestrator)}`,
      `  ${PROGRAM} host --connect THIS_MACHINE:5555 --key ${quoted(others[0])}`,
    ]);
  }
}

export const keysCommand: Command = {
  syntax: "keys [folder]",
  summary: "Make the keys for a run across machines",
  positionals: { folder: { type: "string", describe: `Where to write them; by default ${KEYS}/` } },
  options: { hosts: valued("How many host keys. Hosts may share one", { defaultDescription: "1" }), ...JSON_FLAG },
  examples: [["keys --hosts 3", "One key for the orchestrator, and three for hosts"]],
  run,
};
