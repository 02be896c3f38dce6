// The rank of the selected vehicle over time.
import { areaY, ruleX, ruleY } from "@observablehq/plot";
import { sumOf } from "../../../base/arithmetic.js";
import { count } from "../../../base/numbers.js";
import { TERMS } from "../../../results/text/terms.js";
import { type Chart, DASHED, type Key } from "../chart.js";
import type { Scene, Vehicle } from "./scene.js";

const SOURCES = ["infostations", "vehicles"] as const;

/** The log has each link's innovative packets, which are spread evenly here over the link, up to decoding. */
function rankBySource(
  scene: Scene,
  { links = [], start, leave, decodedAt }: Vehicle,
): Record<"time" | (typeof SOURCES)[number], number>[] {
  const gains = links
    .filter((link) => link[4] > 0)
    .map((link) => ({
      direct: scene.isInfostation(link),
      from: link[1],
      until: Math.min(link[2], decodedAt ?? Infinity),
      packets: link[4],
    }));
  const times = [...new Set([start, leave, ...gains.flatMap(({ from, until }) => [from, until])])].sort(
    (a, b) => a - b,
  );
  const by = (time: number, wanted: boolean): number =>
    sumOf(gains, ({ direct, from, until, packets }) =>
      direct !== wanted || time < from ? 0 : packets * (time >= until ? 1 : (time - from) / (until - from)),
    );
  return times.map((time) => ({ time, infostations: by(time, true), vehicles: by(time, false) }));
}

export function rankChart(scene: Scene): Chart {
  const rows = (): ReturnType<typeof rankBySource> => (scene.selected ? rankBySource(scene, scene.selected) : []);
  return {
    name: "rank",
    title: "Rank over time, by source",
    rows: () => rows().map((row) => ({ ...row, vehicle: scene.selected?.id })),
    units: { time: "s", infostations: "packets", vehicles: "packets" },
    draw({ series, ink }) {
      const blocks = scene.selected?.blocks ?? scene.data.summary.content.blocks;
      const colours = [series[1], series[0]];
      const decodedAt = scene.selected?.decodedAt ?? [];
      const keys = SOURCES.map(
        (source, index): Key => ({ text: `from ${source}`, colour: colours[index], sign: "patch" }),
      ).filter((_, index) => rows().at(-1)?.[SOURCES[index]]);
      return {
        x: { label: "Time (s)" },
        y: { label: `Rank of ${scene.selected?.id} (innovative packets)`, domain: [0, blocks] },
        marks: [
          areaY(rows(), { x: "time", y1: 0, y2: "infostations", fill: colours[0] }),
          areaY(rows(), {
            x: "time",
            y1: "infostations",
            y2: (row) => row.infostations + row.vehicles,
            fill: colours[1],
          }),
          ruleY([blocks], { strokeDasharray: DASHED }),
          ruleX([decodedAt].flat(), { strokeWidth: 2 }),
        ],
        keys: [
          ...keys,
          { text: `needed: K = ${count(blocks)}`, colour: ink, sign: DASHED },
          ...[decodedAt].flat().map(() => ({ text: "decodes", colour: ink, sign: "none" })),
        ],
        caption: `${TERMS.rank} Each link's packets are drawn as if they came evenly.`,
      };
    },
  };
}
