// A layout of 802.11p stations, in the format of bench/peers/ns3-layout.cc, as a scenario.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { HEADER_SIZE } from "../coding/packet-size.js";
import { installedPath } from "../system/installation.js";

export const layoutPath = (file: string): string => installedPath("scenarios", "layouts", file);

const DEFAULTS = {
  bytes: 1100,
  power: 20,
  seconds: 10,
  warmup: 0.2,
  bin: 50,
  disc: 200,
  nakagami: 0,
  rate: 6,
  sensitivity: -82,
  noise: -97,
};

export interface Layout {
  name: string;
  nodes: { id: string; x: number; y: number; velocity: number }[];
  /** A flow to "*" is a broadcast. */
  flows: { from: string; to: string; hertz?: number }[];
  setting: typeof DEFAULTS;
  /** The access class of each station that has its own, and under "" that of the others. */
  access: Map<string, string>;
  logDistance?: { exponent: number; referenceLoss: number };
}

export function readLayout(name: string): Layout {
  const layout: Layout = { name, nodes: [], flows: [], setting: { ...DEFAULTS }, access: new Map() };
  for (const line of readFileSync(layoutPath(`${name}.txt`), "utf8").split("\n")) {
    const [key, ...words] = line.split("#")[0].trim().split(/\s+/);
    const [first, second, third, fourth] = words.map(Number);
    if (key === "node") layout.nodes.push({ id: words[0], x: second, y: third, velocity: fourth });
    else if (key === "unicast" || key === "broadcast") layout.flows.push({ from: words[0], to: words[1] ?? "*" });
    else if (key === "beacon") layout.flows.push({ from: words[0], to: "*", hertz: second });
    else if (key === "access") layout.access.set(words[1] ?? "", words[0]);
    else if (key === "logdistance") layout.logDistance = { exponent: first, referenceLoss: second };
    else if (key in DEFAULTS) layout.setting[key as keyof typeof DEFAULTS] = first;
    else if (key !== "") throw new Error(`${name}: cannot read "${line}"`);
  }
  return layout;
}

/** Seconds before the layout's time 0, in which each sender is handed a packet. */
const PRELUDE = 1;
/** The summary's delivery against distance has this many bins. */
const BINS = 20;
/** Of a layout whose flows are counted one by one. */
const MOST_FLOWS = 5;

/** Under log-distance loss, links must reach as far as the flows do, and a broadcast is counted in every bin. */
function rangeOf({ nodes, flows, setting, logDistance }: Layout): number {
  if (!logDistance) return setting.disc;
  const places = new Map(nodes.map((node) => [node.id, node]));
  return flows.reduce((most, { from, to }) => {
    const one = places.get(from);
    const other = places.get(to);
    return Math.max(most, one && other ? 1 + Math.hypot(one.x - other.x, one.y - other.y) : BINS * setting.bin);
  }, 0);
}

/** Writes the layout's trace into `folder`, and returns the scenario's keys. */
export function layoutScenario(layout: Layout, folder: string): object {
  const { name, nodes, flows, setting, logDistance, access } = layout;
  const { bytes, power, rate, nakagami, warmup, seconds, sensitivity, noise } = setting;
  const counted = [PRELUDE + warmup, PRELUDE + warmup + seconds];
  const end = counted[1] + 0.1;
  const saturated: Record<string, string> = {};
  const beacons: Record<string, number> = {};
  for (const { from, to, hertz } of flows) {
    if (hertz) beacons[from] = hertz;
    else saturated[from] = from in saturated ? `${saturated[from]} ${to}` : to;
  }
  const senders = nodes.filter(({ id }) => id in saturated);
  const rows = [
    ...nodes.flatMap(({ id, x, y, velocity }) =>
      [0, end].map((time) => [id, time, x + velocity * (time - PRELUDE), y]),
    ),
    ...senders.flatMap(({ id, x, y }) => [0, 0.9 * PRELUDE].map((time) => [`for-${id}`, time, x, y])),
  ];
  const file = join(folder, `${name}.csv`);
  writeFileSync(file, ["id,time,x,y", ...rows, ""].join("\n"));
  const propagation = logDistance ? { ...logDistance, ...(nakagami > 0 && { nakagami }) } : "disc";
  const groups = [...access].flatMap(([id, own]) => (id === "" ? [] : [[id, { ids: id, access: own }]]));
  // One block has a vector of a byte, and MessagePack puts three bytes before a beacon's.
  const blockSize = bytes - HEADER_SIZE - 1;
  const beaconBytes = bytes - HEADER_SIZE - 3;
  return {
    road: { infostations: senders.map(({ id }) => `for-${id}`) },
    traffic: { trace: { file, format: "table", units: "m", timeUnit: "s", maxGap: 2 * end } },
    radio: {
      channel: "802.11p",
      bitRate: 1e6 * rate,
      power,
      range: rangeOf(layout),
      propagation,
      sensitivity,
      noise,
      access: access.get(""),
    },
    ...(groups.length > 0 && { groups: Object.fromEntries(groups) }),
    content: { size: blockSize, blockSize },
    protocol: {
      name: "layout-traffic",
      options: { flows: saturated, beacons, beaconBytes, start: PRELUDE, counted, byFlow: flows.length <= MOST_FLOWS },
    },
  };
}
