import { availableParallelism } from "node:os";
import { expect, it } from "vitest";
import { cpuQuota, usableCores } from "../../../src/system/cores.js";
import { scratch } from "../../support/twohop.js";

const machine = (groups, files) =>
  scratch({
    "proc/self/cgroup": groups,
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`sys/fs/cgroup/${name}`, text])),
  });

it.each([
  ["no quota", "0::/\n", { "cpu.max": "max 100000\n" }, Infinity],
  ["a container's quota", "0::/\n", { "cpu.max": "150000 100000\n" }, 1.5],
  [
    "the least of a group and those above it",
    "0::/a/b\n",
    { "a/cpu.max": "200000 100000\n", "a/b/cpu.max": "400000 100000\n" },
    2,
  ],
  [
    "version 1",
    "5:memory:/x\n4:cpu,cpuacct:/docker/1\n",
    { "cpu,cpuacct/cpu.cfs_quota_us": "50000\n", "cpu,cpuacct/cpu.cfs_period_us": "100000\n" },
    0.5,
  ],
  [
    "version 1 with no quota",
    "4:cpu:/\n",
    { "cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n" },
    Infinity,
  ],
])("finds %s", (_, groups, files, cores) => {
  expect(cpuQuota(machine(groups, files))).toBe(cores);
});

it("uses the whole cores of a quota, and at least one", () => {
  const under = (quota) => usableCores(machine("0::/\n", { "cpu.max": `${quota} 100000` }));
  expect([under(20_000), under(190_000), under("max"), usableCores(scratch())]).toEqual([
    1,
    1,
    availableParallelism(),
    availableParallelism(),
  ]);
});
