import inspector from "node:inspector";
import { RunError } from "../../../src/base/errors.js";
import type { Protocol } from "../../api/protocol.js";
import { loadProtocol } from "./load-protocol.js";

/** The debugger stops in the first call of `definition.vehicle`, by which time it has every source map. */
function stopInVehicle(definition: Protocol): void {
  const session = new inspector.Session();
  session.connect();
  session.post("Debugger.enable");
  // That takes the breakpoint away, and leaves the pause to the user's debugger alone.
  session.once("Debugger.paused", () => session.post("Debugger.disable"));
  Object.assign(globalThis, { twohopVehicle: definition.vehicle });
  session.post("Runtime.evaluate", { expression: "twohopVehicle" }, (_, { result: { objectId } }) =>
    session.post("Debugger.setBreakpointOnFunctionCall", { objectId }),
  );
}

/** Waits for a debugger on loopback, and then loads the protocol with its source maps. */
export async function loadForDebugger(name: string, port: number): Promise<Protocol> {
  inspector.open(port, "127.0.0.1");
  if (inspector.url() === undefined)
    throw new RunError(`cannot wait for a debugger at port ${port}. Choose another with --inspect-port`);
  process.stderr.write("Waiting for a debugger: open chrome://inspect, or attach your editor to that port.\n");
  inspector.waitForDebugger();
  const definition = await loadProtocol(name, { sourceMaps: true });
  stopInVehicle(definition);
  return definition;
}
