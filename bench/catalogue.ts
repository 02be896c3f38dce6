// A catalogue of 1,000 files against one of 10.
import { median, type Row } from "./row.js";
import { timed, writtenScenario } from "./timing.js";

export function catalogueRows(folder: string): Row[] {
  const scenario = writtenScenario(folder, "catalogue.json", {
    duration: 600,
    road: { length: 3000, rampSpeed: 10 },
    traffic: { rate: 0.2 },
    radio: { range: 200, packetRate: 400 },
    groups: { default: { wants: 5, buffer: "8 MiB" } },
    content: { files: { count: 10, size: "64 KiB", zipf: 0.8 } },
  });
  const cost = (count: number): number => {
    const { seconds, summary } = timed(folder, [scenario, "--set", `content.files.count=${count}`]);
    return (1e6 * seconds) / summary.packets.delivered;
  };
  const rounds = [0, 1, 2].map(() => [cost(1000), cost(10)]);
  const [many, few] = [0, 1].map((side) => median(rounds.map((round) => round[side])).toFixed(2));
  const value = median(rounds.map(([one, other]) => one / other));
  return [
    {
      work: "1,000 files: 10 files",
      detail: `${many} µs a packet; ${few} µs`,
      value,
      unit: "x the time",
      target: { atMost: 1.5 },
    },
  ];
}
