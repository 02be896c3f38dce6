// One small study of each kind, with names that are too long for any chart.
import { join } from "node:path";
import { scratch, succeed } from "./twohop.js";

const LONG = "municipal-buses-of-the-far-and-windy-district";
const ROAD = { duration: 40, road: { length: 800 }, traffic: { rate: 0.2 }, radio: { range: 100, packetRate: 10 } };
const node = (number) => `${LONG}-${number}`;

/** Node 0 meets 1, which later meets 2. Node 3 meets only 2, and that was earlier. */
const CONTACTS = [
  [3, 2, 0, 4],
  [0, 1, 10, 15],
  [1, 2, 30, 35],
  [0, 4, 40, 45],
  [2, 4, 55, 60],
];
const message = (id, from, to, at, more = {}) => ({ id, size: 2000, source: node(from), for: [node(to)], at, ...more });

export const NODES = [0, 1, 2, 3, 4].map(node);

const STUDIES = {
  highway: [["run", "three-cars"]],
  catalogue: [
    ["run", "s.json"],
    {
      ...ROAD,
      groups: {
        [`${LONG}-north`]: { share: 0.3 },
        [`${LONG}-south`]: { share: 0.3 },
        taxi: { ids: ["car-2"], wants: "none" },
      },
      content: {
        files: [
          ...["north", "south"].map((side) => ({
            id: `high-definition-map-tile-of-the-year-2024-${side}`,
            size: "20 KiB",
          })),
          { id: "W".repeat(60), size: "9 MB" },
        ],
      },
    },
  ],
  messages: [
    ["run", "s.json"],
    {
      traffic: { trace: "c.csv" },
      radio: { channel: "exclusive", bitRate: "1 Mb/s" },
      protocol: "epidemic",
      groups: { selfish: { ids: [node(4)], relays: false } },
      content: {
        files: [
          message("relayed", 0, 2, 12),
          message("direct", 1, 2, 20),
          message("expires", 0, 2, 12, { ttl: 10 }),
          message("unmet", 0, 3, 12),
          message("fromSelfish", 4, 2, 50),
          message("stranded", 3, 2, 20),
        ],
      },
    },
  ],
  town: [
    ["run", "s.json"],
    {
      duration: 120,
      step: 0.5,
      map: {
        grid: { columns: 3, rows: 2 },
        credit: `A made-up town, drawn by the ${LONG} for the tests of the reports`,
      },
      traffic: { count: 8 },
      radio: { channel: "exclusive", range: 40, bitRate: "1 Mb/s", buildings: "block" },
      protocol: "epidemic",
      content: { messages: { every: 2, size: 5000 } },
    },
  ],
  requests: [
    ["run", "s.json"],
    {
      ...ROAD,
      content: { files: { count: 20, size: 20_000, zipf: 0.8 }, requests: { rate: "10/min", deadline: 8 } },
      infostations: { at: [400], cache: { size: 100_000 }, backhaul: { bitRate: "1 Mb/s" } },
      cellular: { bitRate: "1 Mb/s" },
    },
  ],
  comparison: [
    ["compare", "s.json", "--protocols", "direct,two-hop", "--replications", "3", "--no-payload"].concat(
      ["--vary", "traffic.rate=0.1,0.3"],
      ["--vary", `groups.${LONG}.relays=true,false`],
    ),
    { ...ROAD, step: 0.5, groups: { [LONG]: { share: 0.3 } }, content: { size: "360 KiB" } },
  ],
  rows: [
    ["sweep", "s.json", "--replications", "2", "--no-payload", "--vary", `groups.${LONG}.buffer.drop=oldest,random`],
    {
      ...ROAD,
      duration: 15,
      groups: { [LONG]: { share: 0.5, buffer: { size: "20 KiB" } } },
      content: { size: "50 KiB" },
    },
  ],
};

export const KINDS = Object.keys(STUDIES);

/** Returns the folder of each study, which has its page, and its saved figures under figures/. */
export async function makeStudies() {
  const contacts = ["a,b,start,end", ...CONTACTS.map(([a, b, ...times]) => [node(a), node(b), ...times])].join("\n");
  const folders = Object.entries(STUDIES).map(async ([kind, [command, scenario = {}]]) => {
    const cwd = scratch({ "s.json": scenario, "c.csv": contacts });
    await succeed([...command, "--out", "out", "--report", "--figures", "out/figures"], { cwd });
    return [kind, join(cwd, "out")];
  });
  return Object.fromEntries(await Promise.all(folders));
}
