// The process behind `twohop.emulate` in Python. It reads one request a line, and answers each with one line of JSON.
import { createInterface } from "node:readline";
import { Episodes } from "../orchestrator/episodes/episodes.js";
import { VERSION } from "../src/system/installation.js";
import { privateFolder, removeFolder } from "../src/system/private-folder.js";
import type { Command } from "./terminal/usage.js";

function say(message: object): void {
  process.stdout.write(`${JSON.stringify(message)}\n`);
}

async function run(): Promise<void> {
  const ending = new AbortController();
  const episodes = new Episodes(ending.signal);
  // The caller binds its sockets in this folder, which is removed even if the caller is killed.
  const folder = privateFolder();
  const lines = createInterface({ input: process.stdin }).on("close", () => ending.abort());
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => lines.close());
  try {
    say({ version: VERSION, folder });
    for await (const line of lines) say(await episodes.run(JSON.parse(line)));
  } finally {
    process.stdin.destroy();
    await episodes.close();
    removeFolder(folder);
  }
}

export const serveCommand: Command = {
  syntax: "serve",
  summary: "Run episodes for twohop.emulate in Python, which starts this by itself",
  positionals: {},
  options: {},
  examples: [["serve < /dev/null", "Print the version that Python is told, and stop"]],
  run,
};
