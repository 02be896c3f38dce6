// How many cores this process may keep busy.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname, join } from "node:path/posix";

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}

/** The quota of one control group, in cores. Version 2 has it in one file, and version 1 in two. */
function quotaIn(folder: string): number {
  const words =
    textOf(join(folder, "cpu.max")) ||
    ["cpu.cfs_quota_us", "cpu.cfs_period_us"].map((name) => textOf(join(folder, name))).join(" ");
  const [quota, period] = words.trim().split(/\s+/).map(Number);
  return quota > 0 && period > 0 ? quota / period : Infinity;
}

/** The least CPU quota of this process's control group and those above it, in cores. `root` is that of the file system. */
export function cpuQuota(root = "/"): number {
  let least = Infinity;
  for (const [, controllers, own] of textOf(join(root, "proc/self/cgroup")).matchAll(/^\d+:([^:\n]*):(\/.*)$/gm)) {
    if (controllers !== "" && !controllers.split(",").includes("cpu")) continue;
    const mounts = controllers === "" ? [""] : [controllers, "cpu"];
    // A container may see its own group at the top of the mount, whatever the path says.
    for (let group = own; ; group = dirname(group)) {
      for (const mount of mounts) least = Math.min(least, quotaIn(join(root, "sys/fs/cgroup", mount, group)));
      if (group === dirname(group)) break;
    }
  }
  return least;
}

/** Before Node 22.12, `availableParallelism` does not know of a container's quota. */
export function usableCores(root = "/"): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(cpuQuota(root))));
}
