// Positions at moments, in any order and any units, and the legs that join them.
import type { PositionUnit } from "../scenario/scenario.js";
import { distance, emptyExtent, Legs, type Point, widen } from "./legs.js";
import { type Projection, tangentPlane } from "./projection.js";
import { type Reading, shown } from "./reading.js";
import type { Spool } from "./spool.js";
import type { Clock } from "./times.js";
import type { Findings } from "./trace.js";

const METRES_IN = { m: 1, km: 1000, ft: 0.3048, mi: 1609.344 };
const METRES_A_DEGREE = 111_000;
/** A silence is a gap if it is this many times a node's usual one, and lasts `SHORTEST_GAP` seconds. */
const GAP_FACTOR = 5;
const SHORTEST_GAP = 2;
/** What a lane change, a junction or a poor fix can add to a move, in metres. */
const SIDESTEP = 20;
/** In m/s², by which a vehicle can be faster between two samples than at either. */
const ACCELERATION = 5;
/** In metres. Half of it from the centre, the projection is 0.3% short. */
const WIDEST_MAP = 1e6;

interface SampleRules {
  clock: Clock;
  /** Undefined where the file does not say. */
  units: PositionUnit | undefined;
  /** SUMO writes every vehicle in every step, with its speed, in metres or in degrees. */
  sumo?: { saysDegrees: boolean };
  /** Whether an id that comes back after a gap is another vehicle. */
  reusesIds?: boolean;
}

interface Sample extends Point {
  line: number;
  speed: number;
  /** How many different times the file has had up to this one. */
  step: number;
  /** The node, which differs from the file's once an id is used again. */
  node: number;
}

/** What a first pass finds, in the file's units of length. */
interface Survey {
  /** For each node, the geometric mean of the seconds between its samples. */
  usual: number[];
  meanSpeed: number;
  /** The mean of the speeds that the file states, in m/s. */
  statedSpeed: number;
  /** Where the samples lie on average, were they in degrees. */
  centre: [longitude: number, latitude: number];
}

export class Samples {
  first = Infinity;
  readonly #reading: Reading;
  readonly #spool: Spool;
  readonly #extent = emptyExtent();

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#spool = reading.spool(6);
  }

  add(node: number, time: number, x: number, y: number, line: number, speed = Number.NaN): void {
    if (time < this.first) this.first = time;
    widen(this.#extent, x, y);
    this.#spool.push([time, line, node, x, y, speed]);
  }

  /** A step of the file, which may have no vehicle. */
  addStep(time: number): void {
    this.#spool.push([time, 0, -1, 0, 0, 0]);
  }

  async join(rules: SampleRules): Promise<Omit<Findings, "format" | "columns">> {
    const reading = this.#reading;
    const { clock } = rules;
    const survey = await this.#survey(clock);
    const units = reading.options.units ?? rules.units ?? this.#unitsBy(survey, rules);
    const project = units === "degrees" ? tangentPlane(...survey.centre) : undefined;
    const scale = units === "degrees" ? 1 : METRES_IN[units];
    // Speeds that are far from the motion, such as all 0, cannot tell a teleport.
    const trusted = survey.statedSpeed >= (survey.meanSpeed * (project ? METRES_A_DEGREE : scale)) / 10;
    const legs = new Legs(reading);
    const latest: (Sample | undefined)[] = Array.from(reading.nodes, () => undefined);
    let [step, stepTime] = [0, Number.NaN];
    await this.#spool.forEach(reading.breathe, (record) => {
      const [written, line, index] = [record[0], record[1], record[2]];
      if (written !== stepTime) [step, stepTime] = [step + 1, written];
      if (index < 0) return;
      const before = latest[index];
      const [x, y] = project
        ? this.#place(project, record[3], record[4], line)
        : [scale * record[3], scale * record[4]];
      const speed = trusted ? record[5] : Number.NaN;
      const sample = { time: clock.seconds(written), x, y, line, speed, step, node: before?.node ?? index };
      if (before?.time === sample.time) return this.#repeated(before, sample);
      if (before && this.#joins(before, sample, survey.usual[index], rules))
        legs.add(sample.node, before, sample, line);
      legs.see(sample.node, sample, line);
      latest[index] = sample;
    });
    this.#spool.release();
    const found = legs.findings();
    if (project && Object.values(found.extent ?? {}).some(([least, most]) => most - least > WIDEST_MAP)) {
      reading.warn(`The positions span over ${WIDEST_MAP / 1000} km, so distances far from their centre are too short`);
    }
    const degrees = project ? this.#extent : null;
    return { ...found, project, degrees, origin: clock.origin, units: { position: units, time: clock.unit } };
  }

  async #survey(clock: Clock): Promise<Survey> {
    const nodes = this.#reading.nodes.map(() => ({ time: Number.NaN, x: 0, y: 0, logSum: 0, intervals: 0 }));
    const sums = { way: 0, statedWay: 0, seconds: 0, cosine: 0, sine: 0, latitude: 0, count: 0 };
    await this.#spool.forEach(this.#reading.breathe, (record) => {
      if (record[2] < 0) return;
      const [node, here] = [nodes[record[2]], { time: clock.seconds(record[0]), x: record[3], y: record[4] }];
      if (here.time > node.time) {
        node.logSum += Math.log(here.time - node.time);
        node.intervals++;
        sums.way += distance(node, here);
        sums.statedWay += record[5] * (here.time - node.time) || 0;
        sums.seconds += here.time - node.time;
      }
      [node.time, node.x, node.y] = [here.time, here.x, here.y];
      // Longitudes are averaged as directions, since they wrap round.
      sums.cosine += Math.cos((here.x * Math.PI) / 180);
      sums.sine += Math.sin((here.x * Math.PI) / 180);
      sums.latitude += here.y;
      sums.count++;
    });
    const rounded = (degrees: number): number => Math.round(100 * degrees) / 100;
    return {
      usual: nodes.map(({ logSum, intervals }) => Math.exp(logSum / intervals)),
      meanSpeed: sums.way / sums.seconds || 0,
      statedSpeed: sums.statedWay / sums.seconds,
      centre: [rounded((Math.atan2(sums.sine, sums.cosine) * 180) / Math.PI), rounded(sums.latitude / sums.count)],
    };
  }

  /** Read as metres, a trace in degrees moves at under a millimetre a second. */
  #unitsBy({ meanSpeed }: Survey, { sumo }: SampleRules): PositionUnit {
    const reading = this.#reading;
    const { x, y } = this.#extent;
    const onGlobe = [...x, ...y.map((latitude) => 2 * latitude)].every((angle) => Math.abs(angle) <= 180);
    const couldBe = onGlobe && meanSpeed * METRES_A_DEGREE <= reading.options.maxSpeed;
    if (!couldBe || (meanSpeed === 0 && !sumo?.saysDegrees)) {
      if (sumo?.saysDegrees)
        reading.warn("The header says degrees, but the positions can only be metres, and are read so");
      return "m";
    }
    if (!sumo) {
      const cause = "x and y look like degrees: as metres, nothing moves. Set traffic.trace.units to degrees or m";
      throw reading.refuse(undefined, cause);
    }
    if (!sumo.saysDegrees)
      reading.warn("x and y are read as degrees: as metres, nothing moves. traffic.trace.units settles it");
    return "degrees";
  }

  #place(project: Projection, longitude: number, latitude: number, line: number): [number, number] {
    if (Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90) return project(longitude, latitude);
    const cause = `longitude ${longitude} and latitude ${latitude} are not on the globe. Check traffic.trace.columns and traffic.trace.units`;
    throw this.#reading.refuse(line, cause);
  }

  #repeated(before: Sample, sample: Sample): void {
    const reading = this.#reading;
    if (distance(before, sample) === 0) reading.warn("A repeated sample is left out", sample.line);
    else if (reading.options.duplicates === "first")
      reading.warn("A second position at one time is left out", sample.line);
    else {
      const id = shown(reading.nodes[sample.node].id);
      const cause = `${id} has another position at this time, on line ${before.line}. To keep that one, set traffic.trace.duplicates to first`;
      throw reading.refuse(sample.line, cause);
    }
  }

  /** Whether the node drove from one sample to the next. */
  #joins(before: Sample, sample: Sample, usual: number, { sumo, reusesIds }: SampleRules): boolean {
    const reading = this.#reading;
    const { maxGap, maxSpeed } = reading.options;
    const seconds = sample.time - before.time;
    const missedStep = sumo !== undefined && sample.step > before.step + 1;
    if (maxGap === undefined ? missedStep || seconds > Math.max(SHORTEST_GAP, GAP_FACTOR * usual) : seconds > maxGap) {
      if (reusesIds) sample.node = reading.newNode(reading.nodes[sample.node].id, sample.line);
      else
        reading.warn("A node has no link during a gap in its samples. traffic.trace.maxGap bridges gaps", sample.line);
      return false;
    }
    const stated = Math.max(before.speed, sample.speed) + (ACCELERATION * seconds) / 2;
    if (distance(before, sample) <= Math.min(stated || Infinity, maxSpeed) * seconds + SIDESTEP) return true;
    reading.warn(
      "Implausible speeds: a node jumps, faster than its own speed or traffic.trace.maxSpeed, and has no link on the way",
      sample.line,
    );
    return false;
  }
}
