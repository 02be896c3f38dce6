// The 802.11p channel against ns-3 on the same layouts, and on a longer road.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Layout, layoutPath, layoutScenario, readLayout } from "../src/validation/layout.js";
import { buildPeer } from "./native-peers.js";
import { median, milliseconds, type Row } from "./row.js";
import { type Timing, timed, whole } from "./timing.js";

const SECONDS = 60;
const UNICAST = "highway-dense-unicast";

function run(layout: Layout, folder: string): Timing {
  const file = join(folder, "layout.json");
  writeFileSync(
    file,
    JSON.stringify(layoutScenario({ ...layout, setting: { ...layout.setting, seconds: SECONDS } }, folder)),
  );
  return timed(folder, [file]);
}

/** Copies of the layout, end to end. */
function lengthened(layout: Layout, times: number): Layout {
  const length = 1 + Math.max(...layout.nodes.map(({ x }) => x));
  const copies = [...Array(times).keys()];
  return {
    ...layout,
    nodes: copies.flatMap((copy) =>
      layout.nodes.map((node) => ({ ...node, id: `${node.id}.${copy}`, x: node.x + copy * length })),
    ),
    flows: copies.flatMap((copy) =>
      layout.flows.map(({ from, to }) => ({ from: `${from}.${copy}`, to: `${to}.${copy}` })),
    ),
  };
}

export function radioRows(folder: string): Row[] {
  const ns3 = buildPeer("ns-3's layouts", folder);
  const rows = [UNICAST, "beacons-dense"].map((name): Row => {
    const own = (): number => run(readLayout(name), folder).seconds;
    const before = [own(), own()];
    const peer =
      typeof ns3 === "string"
        ? undefined
        : milliseconds(() => ns3(layoutPath(`${name}.txt`), "1", `${SECONDS}`)) / 1000;
    const seconds = median([...before, own(), own()]);
    const detail = `${seconds.toFixed(1)} s; ${peer === undefined ? ns3 : `ns-3 ${peer.toFixed(0)} s`}`;
    return { work: `802.11p, ${name}`, detail, value: peer && peer / seconds, unit: "x ns-3", target: { atLeast: 15 } };
  });
  const [long, short] = [10, 1].map((times) => run(lengthened(readLayout(UNICAST), times), folder));
  const cost = ({ seconds, frames }: Timing): number => (1e6 * seconds) / frames;
  const detail = [long, short]
    .map((timing) => `${whole(timing.frames)} frames, ${cost(timing).toFixed(1)} µs each`)
    .join("; ");
  return [
    ...rows,
    {
      work: "802.11p, ten times the road",
      detail,
      value: cost(long) / cost(short),
      unit: "x the cost",
      target: { atMost: 1.3 },
    },
  ];
}
