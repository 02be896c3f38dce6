// The program of a host process.
import { usePortablePower } from "../../src/base/portable-power.js";
import { LAUNCH_VARIABLE, type Launch } from "../../src/wire/launch.js";
import { abandon } from "./abandon.js";
import { Host } from "./host.js";

usePortablePower();
// An error in a protocol is to show the user's whole stack.
Error.stackTraceLimit = 200;

const launch: Launch = JSON.parse(process.env[LAUNCH_VARIABLE] as string);
delete process.env[LAUNCH_VARIABLE];

// Where Ctrl-C reaches every process of the terminal, the orchestrator decides what it means.
process.on("SIGINT", () => {});

// The orchestrator ends its hosts by signal. Their standard input closes first only if it has died.
process.stdin.resume().on("close", () => abandon(launch.endpoints));

const host = new Host(launch);
process.on("uncaughtException", (error) => host.fail(error));
await host.serve();
