// Every kind of protocol on one road: against ns-3, against one process, and against another build.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { installedPath } from "../src/system/installation.js";
import { againstNs3, ns3Rate } from "./against-ns3.js";
import { buildPeer } from "./native-peers.js";
import { median, type Row } from "./row.js";
import { megabytes, type Timing, timed } from "./timing.js";

const ROUNDS = 3;
const ROAD = ["reference", "--set", "duration=300"];
const OPEN_LOOP = "two-hop, open-loop";
const USER = "two-hop, as a user's file";

const USERS_FILE = `export default {
  name: "mine",
  vehicle() {
    const direct: unknown[] = [];
    return {
      onPacket(packet) {
        if (packet.hops === 1) direct.push(packet);
      },
      next: (link) => direct[link.sent],
    };
  },
};
`;

function casesIn(folder: string): Record<string, string[]> {
  const file = join(folder, "mine.ts");
  writeFileSync(file, USERS_FILE);
  const command = [process.env.PYTHON ?? "python3", installedPath("examples", "two_hop.py")];
  return {
    [OPEN_LOOP]: [],
    [USER]: ["--protocol", file],
    "two-hop, shared channel": ["--set", "radio.channel=shared"],
    "two-hop in Python": ["--set", `protocol=${JSON.stringify({ command })}`],
    epidemic: ["--protocol", "epidemic"],
    cartorrent: ["--protocol", "cartorrent"],
    "network-coding": ["--protocol", "network-coding"],
  };
}

/** One round of one case. */
interface Times {
  peer: number;
  own: Timing;
  other: Timing | undefined;
}

function againstOther(times: Record<string, Times[]>): Row[] {
  const rows = Object.entries(times).map(([name, rounds]) => {
    const seconds = (build: "own" | "other"): string =>
      `${median(rounds.map((round) => (round[build] as Timing).seconds)).toFixed(1)} s`;
    const value = median(rounds.map(({ own, other }) => (other as Timing).seconds / own.seconds));
    return {
      work: `${name}: the other build`,
      detail: `${seconds("own")}; ${seconds("other")}`,
      value,
      unit: "x as fast",
    };
  });
  const [, ...general] = rows;
  const mean = Math.exp(general.reduce((sum, { value }) => sum + Math.log(value), 0) / general.length);
  return [...rows, { work: "  all but the first", detail: "geometric mean", value: mean, unit: "x as fast" }];
}

/** OTHER_TWOHOP may name the folder of another build, to be timed in turn with this one. */
export function protocolRows(folder: string): Row[] {
  const ns3 = buildPeer("ns-3", folder);
  const cases = casesIn(folder);
  const other = process.env.OTHER_TWOHOP;
  const times: Record<string, Times[]> = Object.fromEntries(Object.keys(cases).map((name) => [name, []]));
  const single: Record<string, number[]> = { [OPEN_LOOP]: [], [USER]: [] };
  for (let round = 0; round < ROUNDS; round++) {
    const peer = ns3Rate(ns3);
    for (const [name, flags] of Object.entries(cases)) {
      const args = [...ROAD, ...flags];
      const own = timed(folder, args);
      single[name]?.push(own.seconds / timed(folder, [...args, "--processes", "1"]).seconds);
      times[name].push({ peer, own, other: other === undefined ? undefined : timed(folder, args, other) });
    }
  }
  const memory = (name: string): number => median(times[name].map(({ own }) => own.memory));
  const long = timed(folder, ["reference", "--set", "duration=3000", ...cases[USER]]).memory;
  const memoryRow = (work: string, one: number, base: number, atMost: number): Row => ({
    work,
    detail: `${megabytes(one)}; ${megabytes(base)}`,
    value: one / base,
    unit: "x the memory",
    target: { atMost },
  });
  return [
    ...Object.entries(times).map(([name, rounds]) => againstNs3(name, ns3, rounds)),
    ...Object.entries(single).map(([name, ratios]) => ({
      work: `${name}: --processes 1`,
      detail: "the default against it",
      value: median(ratios),
      unit: "x the time",
      target: { atMost: 1.1 },
    })),
    memoryRow("a user's file: the built-in", memory(USER), memory(OPEN_LOOP), 1.3),
    memoryRow("a user's file: ten times the duration", long, memory(USER), 1.2),
    ...(other === undefined ? [] : againstOther(times)),
  ];
}
