import type { NativePeer } from "./native-peers.js";
import { median, type Row } from "./row.js";
import { megabytes, type Timing, whole } from "./timing.js";

/** Packets a wall second on the reference highway. */
export function ns3Rate(ns3: NativePeer | string): number {
  return typeof ns3 === "string" ? Number.NaN : ns3("--mode=highway", "--seconds=120").perWallSecond;
}

export function againstNs3(work: string, ns3: NativePeer | string, rounds: { peer: number; own: Timing }[]): Row {
  const own = (key: "rate" | "memory"): number => median(rounds.map((round) => round.own[key]));
  const peer = typeof ns3 === "string" ? ns3 : `ns-3 ${whole(median(rounds.map((round) => round.peer)))}`;
  return {
    work,
    detail: `${whole(own("rate"))} packets/s in ${megabytes(own("memory"))}; ${peer}`,
    value: typeof ns3 === "string" ? undefined : median(rounds.map((round) => round.own.rate / round.peer)),
    unit: "x ns-3",
  };
}
