// Generated movement against the formulas of Groenevelt, Nain and Koole, "The message delay in mobile ad hoc
// networks" (2005): how often two nodes meet under random waypoint, and how long a message then takes.
import { sumOf } from "../base/arithmetic.js";
import type { Summary } from "../results/summary.js";
import type { Claim, SummaryExperiment } from "./claim.js";

export const MEETINGS = "meetings";

const NODES = 40;
/** In metres and m/s. The formula is for a range that is short beside the field. */
const FIELD = { side: 4000, range: 50, speed: 10 };
/** The mean relative speed of two nodes, weighed by how densely they stand, as a multiple of their own speed. */
const OMEGA = 1.3683;
/** λ: the meetings of one pair in a second. */
const RATE = (8 * OMEGA * FIELD.range * FIELD.speed) / (Math.PI * FIELD.side * FIELD.side);
const TOLERANCE = { rate: 0.03, delay: 0.05 };

const PAIRS = Array.from({ length: NODES }, (_, first) =>
  Array.from({ length: first }, (_, second) => [`car-${first + 1}`, `car-${second + 1}`]),
).flat();

const PEERS = NODES - 1;
/** H(n) / (λ n), where n is the number of the other nodes. */
const EPIDEMIC_DELAY = sumOf(Array.from({ length: PEERS }), (_, index) => 1 / (index + 1)) / (RATE * PEERS);

/** Each message has this many mean delays to arrive in, so that hardly any is left out of the mean. */
const PATIENCE = 10;

const MOVEMENTS = {
  "Random waypoint": {
    map: { size: [FIELD.side, FIELD.side] },
    traffic: { count: NODES, movement: { model: "random-waypoint", speed: FIELD.speed } },
    radio: { range: FIELD.range, packetRate: 1000 },
  },
  "Poisson contacts": {
    traffic: { count: NODES, movement: { model: "poisson-contacts", interval: 1 / RATE, duration: 2 } },
    radio: { packetRate: 1000 },
  },
};

type Name = keyof typeof MOVEMENTS;

/** Messages of one byte, which come into being `spacing` seconds apart. Each is between another pair. */
function withMessages(name: Name, protocol: string, delay: number, count: number, spacing: number): SummaryExperiment {
  const ttl = PATIENCE * delay;
  const files = PAIRS.slice(0, count).map(([source, addressee], index) => ({
    id: `m${index}`,
    size: 1,
    source,
    for: addressee,
    at: index * spacing,
  }));
  return {
    keys: { ...MOVEMENTS[name], duration: count * spacing + ttl, protocol, content: { files, ttl, blockSize: 1 } },
    claims: (summaries) => [
      {
        text: `${name}: delay of ${protocol} delivery`,
        unit: "s",
        rule: "near",
        tolerance: TOLERANCE.delay,
        predicted: delay,
        samples: summaries.map(({ downloads }) => downloads?.time?.mean ?? Number.NaN),
      },
    ],
  };
}

function withRate(name: Name, { keys, claims }: SummaryExperiment): SummaryExperiment {
  const pairDays = (PAIRS.length * (keys.duration as number)) / 86_400;
  const rateClaim = (summaries: readonly Summary[]): Claim => ({
    text: `${name}: meetings of a pair`,
    unit: "a day",
    rule: "near",
    tolerance: TOLERANCE.rate,
    predicted: RATE * 86_400,
    samples: summaries.map(({ links }) => links.total / pairDays),
  });
  return { keys, claims: (summaries) => [rateClaim(summaries), ...claims(summaries)] };
}

export function meetingExperiments(quick: boolean): SummaryExperiment[] {
  const names: Name[] = quick ? ["Random waypoint"] : ["Random waypoint", "Poisson contacts"];
  return names.flatMap((name) => [
    withRate(name, withMessages(name, "direct", 1 / RATE, quick ? 200 : PAIRS.length, 0)),
    // Messages that spread at the same time would use the same meetings, and add little to each other.
    withMessages(name, "epidemic", EPIDEMIC_DELAY, quick ? 30 : 200, EPIDEMIC_DELAY),
  ]);
}
