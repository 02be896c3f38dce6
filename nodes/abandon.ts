import { endProcessGroup } from "../src/process-group.js";
import { type Endpoints, removeEndpoints } from "../src/wire/endpoints.js";

/** Ends this host, and what it started, once whoever launched it has died. */
export function abandon(endpoints: Endpoints): void {
  try {
    removeEndpoints(endpoints);
  } finally {
    endProcessGroup(process.pid);
  }
}
