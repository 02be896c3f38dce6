import { removeFolder } from "../../src/system/private-folder.js";
import { endProcessGroup } from "../../src/system/process-group.js";
import type { Endpoints } from "../../src/wire/endpoints.js";

/** Ends this host, and what it started, once whoever launched it has died. */
export function abandon(endpoints: Endpoints): void {
  try {
    removeFolder(endpoints.folder);
  } finally {
    endProcessGroup(process.pid);
  }
}
