import { spawnSync } from "node:child_process";

function table() {
  const lines = spawnSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" }).stdout.trim().split("\n");
  return lines
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith("Z"))
    .map(([pid, parent]) => ({ pid: Number(pid), parent: Number(parent) }));
}

export function childrenOf(pid) {
  return table().flatMap((row) => (row.parent === pid ? [row.pid] : []));
}

export function alive(pids) {
  return table().flatMap(({ pid }) => (pids.includes(pid) ? [pid] : []));
}
