// Many files: messages on contacts that The ONE has run too, and a catalogue of 1,000 files against one of 10.
import { installedPath } from "../src/system/installation.js";
import { median, type Row } from "./row.js";
import { megabytes, timed, writtenScenario } from "./timing.js";

/** Seconds that The ONE, commit c973bfb, took on a machine of this kind. It is not run here. */
const THE_ONE = { "spray-and-wait": 29, epidemic: 132 };

export function messageRows(folder: string): Row[] {
  const events = installedPath("bench", "peers", "the-one-big.txt.gz");
  const scenario = writtenScenario(folder, "messages.json", {
    step: 0.1,
    traffic: { trace: events },
    radio: { bitRate: "2 Mb/s" },
    groups: { default: { buffer: "5 MB" } },
    content: { files: events, ttl: "60 min", blockSize: "10 kB" },
  });
  return Object.entries(THE_ONE).flatMap(([protocol, theirs]): Row[] => {
    const { seconds, memory, summary } = timed(folder, [scenario, "--protocol", protocol, "--no-payload"]);
    const detail = `${seconds.toFixed(1)} s, ${summary.downloads?.decoded} delivered; The ONE, as recorded: ${theirs} s`;
    return [
      {
        work: `1,000 messages, ${protocol}`,
        detail,
        value: theirs / seconds,
        unit: "x The ONE",
        target: { atLeast: 3 },
      },
      { work: "  its memory", detail: megabytes(memory), value: memory / 1e9, unit: "GB", target: { atMost: 2 } },
    ];
  });
}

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
