// The program of the process that finds a protocol's imports. It runs the user's code, so it is not the caller's.

import { importsOf } from "./loading/imports.js";
import { startWatchdog } from "./watchdog.js";

// This ends the process if its parent dies while the protocol is stuck.
startWatchdog(Infinity, { folder: null, network: null }, () => {});
process.send?.(await importsOf(process.argv[2]));
