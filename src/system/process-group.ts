import { systemCode } from "../base/errors.js";

/** A host leads a process group, where the system has them, so that a protocol's program ends with it. */
export const HAS_PROCESS_GROUPS = process.platform !== "win32";

export function endProcessGroup(leader: number): void {
  try {
    process.kill(HAS_PROCESS_GROUPS ? -leader : leader, "SIGKILL");
  } catch (error) {
    // It has ended already. For a group of zombies, macOS says EPERM.
    if (systemCode(error) !== "ESRCH" && systemCode(error) !== "EPERM") throw error;
  }
}
