export interface ProcessUsage {
  pid: number;
  /** Resident bytes. */
  peakMemory: number;
  cpuSeconds: number;
}

export function processUsage(): ProcessUsage {
  const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
  return { pid: process.pid, peakMemory: 1024 * maxRSS, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6 };
}
