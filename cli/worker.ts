import { hostOptions } from "../orchestrator/run/run.js";
import { valued, wholeNumber } from "./terminal/flags.js";
import { watching } from "./terminal/progress.js";
import type { Command } from "./terminal/usage.js";

interface Args {
  queue: string;
  processes?: string;
}

async function run({ queue, processes }: Args): Promise<void> {
  const given = processes === undefined ? undefined : wholeNumber("processes", processes);
  const abreast = hostOptions({ processes: given }).processes as number;
  const { serveQueue } = await import("../orchestrator/queue/worker.js");
  try {
    await watching((watched) => serveQueue(queue, { abreast, ...watched }), false);
  } finally {
    // BullMQ keeps a connection of its own, which tries a lost server for ever.
    setTimeout(() => process.exit(), 100).unref();
  }
}

export const workerCommand: Command = {
  syntax: "worker",
  summary: "Run the replications that sweeps put on a Redis queue",
  positionals: {},
  options: {
    queue: valued("The Redis server, as redis://HOST:PORT. Whoever can write to it can run code here", {
      demandOption: true,
    }),
    processes: valued("How many replications to run at once", { defaultDescription: "one a core" }),
  },
  examples: [["worker --queue redis://192.0.2.7", "Works until it is stopped"]],
  run,
};
