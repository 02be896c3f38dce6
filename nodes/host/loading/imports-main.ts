// The program of the process that finds a protocol's imports. It runs the user's code, so it is not the caller's.

import { startWatchdog } from "../watchdog.js";
import { importsOf } from "./imports.js";

// This ends the process if its parent dies while the protocol is stuck.
startWatchdog(Infinity, { folder: null, network: null }, () => {});
process.send?.(await importsOf(process.argv[2]));
