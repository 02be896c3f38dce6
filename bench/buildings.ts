// A town with 10,000 buildings, against the same town without them and against a tenth of it.
import { count } from "../src/base/numbers.js";
import type { Row } from "./row.js";
import { type Timing, timed, writtenScenario } from "./timing.js";

/** The whole town has 2,500 blocks, and a tenth of it has 250. */
const WHOLE = { columns: 50, rows: 50 };
const TENTH = { columns: 25, rows: 10 };
const BLOCK = 100;
const VEHICLES_A_BLOCK = 0.8;
const BLOCKS_AN_INFOSTATION = 50;

/** An L-shaped house, in metres from its corner. Four of them stand on each block, with gaps between them. */
const HOUSE = [0, 0, 36, 0, 36, 18, 18, 18, 18, 36, 0, 36, 0, 0];
const HOUSE_CORNERS = [10, 54];

type Size = typeof WHOLE;

function houses({ columns, rows }: Size): object {
  const placesOf = (blocks: number): number[] =>
    Array.from({ length: blocks }, (_, block) => HOUSE_CORNERS.map((offset) => BLOCK * block + offset)).flat();
  const ringAt = (x: number, y: number): number[][] =>
    Array.from({ length: HOUSE.length / 2 }, (_, corner) => [x + HOUSE[2 * corner], y + HOUSE[2 * corner + 1]]);
  const features = placesOf(columns).flatMap((x) =>
    placesOf(rows).map((y) => ({ type: "Feature", geometry: { type: "Polygon", coordinates: [ringAt(x, y)] } })),
  );
  return { type: "FeatureCollection", features };
}

function timedTown(folder: string, size: Size, keys: object, hasBuildings: boolean): Timing {
  const blocks = size.columns * size.rows;
  const buildings = hasBuildings && { buildings: writtenScenario(folder, "houses.geojson", houses(size)), units: "m" };
  const scenario = writtenScenario(folder, "built-town.json", {
    map: { grid: { ...size, block: BLOCK }, ...buildings },
    traffic: { count: VEHICLES_A_BLOCK * blocks, movement: { model: "map-walk", speed: ["20 km/h", "50 km/h"] } },
    infostations: { at: { count: blocks / BLOCKS_AN_INFOSTATION } },
    ...keys,
  });
  return timed(folder, [scenario]);
}

const CASES = {
  "line of sight": {
    duration: "5 min",
    radio: { range: "150 m", packetRate: 5 },
    content: { size: "16 KiB", blockSize: 256 },
  },
  "802.11p's loss": {
    duration: "10 s",
    radio: { channel: "802.11p", propagation: { model: "log-distance", exponent: 2.2 }, range: "300 m" },
    content: { size: "64 KiB" },
  },
};

export function buildingRows(folder: string): Row[] {
  const shown = ({ seconds, summary }: Timing): string =>
    `${seconds.toFixed(1)} s and ${count(summary.packets.delivered)} packets`;
  return Object.entries(CASES).flatMap(([name, keys]): Row[] => {
    const built = timedTown(folder, WHOLE, keys, true);
    const open = timedTown(folder, WHOLE, keys, false);
    const tenth = timedTown(folder, TENTH, keys, true);
    return [
      {
        work: `10,000 buildings, ${name}`,
        detail: `${shown(built)}; without them ${shown(open)}`,
        value: built.seconds / open.seconds,
        unit: "x without",
        target: { atMost: 2 },
      },
      {
        work: "  against a tenth of the town",
        detail: shown(tenth),
        value: built.seconds / tenth.seconds,
        unit: "x a tenth's",
        target: { atMost: 12 },
      },
    ];
  });
}
