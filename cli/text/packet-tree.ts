import { counted } from "../../src/base/numbers.js";
import type { PacketJourney } from "../../src/results/history/packet-journey.js";
import { table } from "./table.js";

export function journeyText({ id, origin, degree, crc32, deliveries, file, generation }: PacketJourney): string[] {
  const rows: string[][] = [[origin, "time, s", "hop", "was", "rank after"]];
  const shown = new Set<PacketJourney["deliveries"][number]>();
  // A node can get one packet twice. What it passed on is listed under its first copy of the right hop.
  const descend = (sender: string, hops: number, indent: string): void => {
    const onward = deliveries.filter((one) => one.from === sender && one.hops === hops && !shown.has(one));
    for (const delivery of onward) shown.add(delivery);
    for (const [index, { to, t, use, rank }] of onward.entries()) {
      const last = index === onward.length - 1;
      rows.push([`${indent}${last ? "└─" : "├─"} ${to}`, t.toFixed(3), String(hops), use, String(rank)]);
      descend(to, hops + 1, `${indent}${last ? "   " : "│  "}`);
    }
  };
  descend(origin, deliveries[0].hops, "");
  const vehicles = new Set(deliveries.map(({ to }) => to)).size;
  return [
    `Packet ${id}, the sum of ${counted(degree, "block")}${generation === undefined ? "" : ` of generation ${generation}`}${file === undefined ? "" : ` of ${file}`}${crc32 === null ? "" : ` (CRC-32 ${crc32})`}, reached ${counted(vehicles, "vehicle")}.`,
    "",
    ...table("lrrlr", rows),
  ];
}
