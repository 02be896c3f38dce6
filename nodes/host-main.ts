// The program of a host process.
import { removeEndpoints } from "../src/wire/endpoints.js";
import { LAUNCH_VARIABLE, type Launch } from "../src/wire/launch.js";
import { Host } from "./host.js";

const launch: Launch = JSON.parse(process.env[LAUNCH_VARIABLE] as string);

// Ctrl-C reaches every process of the terminal. The orchestrator decides what it means.
process.on("SIGINT", () => {});

// The orchestrator ends its hosts by signal. Their standard input closes first only if it has died.
process.stdin.resume().on("close", () => {
  removeEndpoints(launch.endpoints);
  process.kill(process.pid, "SIGKILL");
});

await new Host(launch).serve();
