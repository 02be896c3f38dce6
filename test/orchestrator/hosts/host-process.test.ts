import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { hostFlags } from "../../../orchestrator/hosts/host-process.js";

it.each([
  [1, 2, true],
  [7, 8, true],
  [2, 2, false],
  [1, 1, false],
  [Infinity, 8, false],
])("with %d hosts on %d cores, the collector has helper threads: %s", (hosts, cores, helped) => {
  expect(hostFlags(hosts, cores).includes("--no-parallel-scavenge")).toBe(!helped);
});

it("gives only flags that this version of Node knows", () => {
  const { stdout, stderr } = spawnSync(process.execPath, [...hostFlags(2, 2), "-p", "typeof gc"], { encoding: "utf8" });
  expect({ stdout, stderr }).toEqual({ stdout: "function\n", stderr: "" });
});
