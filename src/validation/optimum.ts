// The Appendix: the best shares for given speeds.
import { optimize } from "../theory/optimize.js";
import type { Claim } from "./claim.js";
import { type Experiment, gainClaim, paperRoad, type Topic, throughputClaim } from "./experiment.js";

/** The paper's table, with the speeds read as km/h. */
const TABLE = [
  { speeds: [80, 90, 100, 110, 120], shares: [0.26, 0.23, 0.2, 0.17, 0.14] },
  { speeds: [50, 60, 70, 80, 130], shares: [0.3077, 0.2692, 0.2308, 0.1923, 0] },
  { speeds: [20, 30, 40, 110, 120], shares: [0.3889, 0.3333, 0.2778, 0, 0] },
];
/** The share of arrivals that a neighbour of the optimum moves from one class to another. */
const MOVED = 0.2;
const MOVES = [
  [0, 1],
  [1, 2],
  [2, 0],
  [0, 3],
];

function oneWay(speeds: number[], shares: number[], length: number): Experiment {
  const classes = speeds.map((speed, index) => ({ velocity: `${speed} km/h`, share: shares[index] }));
  return {
    keys: paperRoad(
      { length, rampSpeed: 5 },
      { rate: 0.3, classes },
      { range: length / 500, packetRate: 500_000 / length },
    ),
    vehicles: { quick: 800, full: 2500 },
  };
}

const LENGTHS = [8000, 2000, 1000];
const rows = TABLE.map(({ speeds }, row) => oneWay(speeds, optimize(speeds).shares, LENGTHS[row]));
const { speeds } = TABLE[2];
const neighbours = MOVES.map(([from, to]) => {
  const shares = optimize(speeds).shares.map(
    (share, index) => share + MOVED * (Number(index === to) - Number(index === from)),
  );
  return oneWay(speeds, shares, LENGTHS[2]);
});

function tableClaim(row: number): Claim {
  const errors = optimize(TABLE[row].speeds).shares.map((share, index) => Math.abs(share - TABLE[row].shares[index]));
  return {
    text: `Table, row ${row + 1}: largest error in a share`,
    unit: "",
    rule: "digits",
    predicted: 0,
    samples: [Math.max(...errors)],
  };
}

export const optimum: Topic = {
  name: "optimum",
  experiments: [...rows, ...neighbours],
  claims: (find) => [
    ...rows.flatMap((experiment, row) => [
      tableClaim(row),
      throughputClaim(`Table, row ${row + 1}: throughput`, find(experiment).throughput()),
    ]),
    ...MOVES.map(([from, to], index) =>
      gainClaim(
        `Row 3 over moving ${MOVED} from ${speeds[from]} to ${speeds[to]} km/h`,
        find(rows[2]).throughput().samples,
        find(neighbours[index]).throughput().samples,
      ),
    ),
  ],
};
