// First passes over a trace's samples, which settle its units and what is usual in it.
import type { PositionUnit } from "../../scenario/scenario.js";
import { type Bulk, isFix, LOOK_LIKE_DEGREES, METRES_A_DEGREE, MeanLongitude } from "./ground.js";
import type { Reading } from "./reading.js";
import type { Spool } from "./spool.js";
import type { Clock } from "./times.js";

/** Samples as [time, line, node, x, y, speed], and where most of them are. A node of -1 marks a step. */
export interface Gathered {
  reading: Reading;
  spool: Spool;
  bulk: Bulk;
}

/** In the file's units of length. */
export interface Survey {
  /** For each node, the geometric mean of the seconds between its samples. */
  usual: number[];
  meanSpeed: number;
  /** The mean of the speeds that the file states, in m/s. */
  statedSpeed: number;
  /** Where the samples lie on average, were they in degrees. */
  centre: [longitude: number, latitude: number];
}

type Move = (node: number, seconds: number, way: number, statedSpeed: number) => void;

/** In seconds. No vehicle's position is taken more often. */
const SHORTEST_INTERVAL = 0.005;

/** Hands over each step from one of a node's samples to its next, of those that `counts`. */
async function eachMove(
  { reading, spool }: Gathered,
  clock: Clock,
  counts: (x: number, y: number) => boolean,
  take: Move,
): Promise<void> {
  const latest = new Float64Array(3 * reading.nodes.length).fill(Number.NaN);
  await spool.forEach(reading.breathe, (record) => {
    const at = 3 * record[2];
    const x = record[3];
    const y = record[4];
    if (at < 0 || !counts(x, y)) return;
    const time = clock.seconds(record[0]);
    const dx = x - latest[at + 1];
    const dy = y - latest[at + 2];
    if (time > latest[at]) take(record[2], time - latest[at], Math.sqrt(dx * dx + dy * dy), record[5]);
    latest[at] = time;
    latest[at + 1] = x;
    latest[at + 2] = y;
  });
}

/** Numbers that could be a spreadsheet's days are, if as seconds most samples would come too fast or lie too far apart. */
export async function clockByBulk(gathered: Gathered, clock: Clock, units: PositionUnit | undefined): Promise<Clock> {
  if (!clock.asDays) return clock;
  const { reading } = gathered;
  const fastest = reading.options.maxSpeed / (units === "degrees" ? METRES_A_DEGREE : 1);
  let balance = 0;
  await eachMove(gathered, clock, Number.isFinite, (_, seconds, way) => {
    balance += seconds < SHORTEST_INTERVAL || way > fastest * seconds ? 1 : -1;
  });
  if (balance <= 0) return clock;
  reading.warn("The times are read as a spreadsheet's days. traffic.trace.timeUnit settles it");
  return clock.asDays;
}

/** Read as metres, a trace in degrees moves at under a millimetre a second. */
async function seemsDegrees(gathered: Gathered, clock: Clock, saysDegrees: boolean): Promise<boolean> {
  const { reading, bulk } = gathered;
  if (bulk.onGlobe <= 0.5) return false;
  let slow = 0;
  let fast = 0;
  await eachMove(gathered, clock, isFix, (_, seconds, way) => {
    if (way * METRES_A_DEGREE > reading.options.maxSpeed * seconds) fast++;
    else if (way > 0) slow++;
  });
  if (slow + fast > 0) return slow >= fast;
  // Nothing moves, and as metres the nodes would stand within a hand's breadth.
  return (
    saysDegrees ||
    (reading.nodes.length > 1 && bulk.spread < 0.2 && !bulk.middle.some((at) => Math.abs(at - Math.round(at)) < 1e-9))
  );
}

/** `hint` is whether the file says degrees, in a format that may have either. In any other, degrees are not assumed. */
export async function unitsByBulk(
  gathered: Gathered,
  clock: Clock,
  hint: { saysDegrees: boolean } | undefined,
): Promise<PositionUnit> {
  const { reading } = gathered;
  if (!(await seemsDegrees(gathered, clock, hint?.saysDegrees ?? false))) {
    if (hint?.saysDegrees)
      reading.warn("The header says degrees, but the positions can only be metres, and are read so");
    return "m";
  }
  if (!hint) throw reading.refuse(undefined, LOOK_LIKE_DEGREES);
  if (!hint.saysDegrees)
    reading.warn("x and y are read as degrees: as metres, nothing moves. traffic.trace.units settles it");
  return "degrees";
}

export async function surveyOf(gathered: Gathered, clock: Clock, inDegrees: boolean): Promise<Survey> {
  const { reading, bulk } = gathered;
  const nodes = reading.nodes.map(() => ({ logSum: 0, intervals: 0 }));
  const sums = { way: 0, statedWay: 0, seconds: 0, latitude: 0, count: 0 };
  const longitude = new MeanLongitude();
  const counts = (x: number, y: number): boolean => {
    if (!inDegrees) return true;
    if (!isFix(x, y)) return false;
    if (bulk.isOutlier(x, y)) return true;
    longitude.add(x);
    sums.latitude += y;
    sums.count++;
    return true;
  };
  await eachMove(gathered, clock, counts, (node, seconds, way, statedSpeed) => {
    nodes[node].logSum += Math.log(seconds);
    nodes[node].intervals++;
    sums.way += way;
    sums.statedWay += statedSpeed * seconds || 0;
    sums.seconds += seconds;
  });
  return {
    usual: nodes.map(({ logSum, intervals }) => Math.exp(logSum / intervals)),
    meanSpeed: sums.way / sums.seconds || 0,
    statedSpeed: sums.statedWay / sums.seconds,
    centre: [longitude.value, sums.latitude / sums.count || 0],
  };
}
