// Positions at moments, in any order and any units, and the legs that join them.
import { isOnGlobe } from "../../map/geometry/projection.js";
import type { PositionUnit } from "../../scenario/scenario.js";
import { shown } from "../../table/source.js";
import type { TraceFile } from "./files.js";
import { type Bulk, Ground, METRES_A_DEGREE, METRES_IN, type Plane, planeOf } from "./ground.js";
import { Heights } from "./heights.js";
import { distance, emptyExtent, Legs, widen } from "./legs.js";
import type { Reading } from "./reading.js";
import { inBothFiles, mayBeTwoNodes, PER_FILE_ADVICE, readAgainPerFile } from "./shared-ids.js";
import type { Spool } from "./spool.js";
import { clockByBulk, surveyOf, unitsByBulk } from "./survey.js";
import type { Clock } from "./times.js";
import type { Findings, Point } from "./trace.js";

export const NO_POSITION = "A row with no position is left out";

/** A silence is a gap if it is this many times a node's usual one, and lasts `SHORTEST_GAP` seconds. */
const GAP_FACTOR = 5;
const SHORTEST_GAP = 2;
/** What a lane change, a junction or a poor fix can add to a move, in metres. */
const SIDESTEP = 20;
/** In m/s², by which a vehicle can be faster between two samples than at either. */
const ACCELERATION = 5;
/** In metres. Half of it from the centre, the projection is 0.3% short. */
const WIDEST_MAP = 1e6;
/** With more of them off the globe, it is the columns that are wrong, and not some rows. */
const LEAST_ON_GLOBE = 0.8;

/** SUMO's x and y of a vehicle whose position it cannot work out. */
const NO_FIX = -(2 ** 30);

export interface SampleRules {
  /** Undefined where the file does not say. */
  units?: PositionUnit;
  /** Of heights, where it is not that of x and y. */
  heightUnit?: PositionUnit;
  /** For a format whose positions may be metres or degrees. */
  eitherUnit?: { saysDegrees: boolean };
  /** Whether every vehicle is written in every step, so that to miss one is to be away. */
  everyStep?: boolean;
  /** Whether an id that comes back after a gap is another vehicle. */
  reusesIds?: boolean;
  /** Whether a node stays where it was through a gap or a jump, and after its last sample. */
  stays?: boolean;
  /** Whether the samples are the corners of a path, with no gap however far apart. */
  waypoints?: boolean;
  /** Whether the data set is known to have two positions at one time. */
  keepFirst?: boolean;
}

interface Sample extends Point {
  line: number;
  speed: number;
  /** How many different times the file has had up to this one. */
  step: number;
  /** The node, which differs from the file's once an id is used again. */
  node: number;
  /** Whether it is the node's first. */
  isFirst: boolean;
}

export class Samples {
  first = Infinity;
  readonly #reading: Reading;
  #spool: Spool;
  readonly #ground = new Ground();
  /** Undefined unless heights are used. */
  #heights: Heights | undefined;
  /** Each node and time, as the file counts it, that comes after a break in the node's track. */
  readonly #resumptions = new Set<string>();
  /** For each node that is in several files, the files that its samples have left. */
  readonly #filesLeft = new Map<number, Set<TraceFile>>();

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#spool = reading.spool(6);
  }

  add(node: number, time: number, x: number, y: number, line: number, speed = Number.NaN, z = Number.NaN): void {
    if (x === NO_FIX && y === NO_FIX) {
      this.#reading.warn("A position with no fix is left out", line);
      return;
    }
    (this.#heights ?? this.#reading.unusedHeights).note(z);
    if (time < this.first) this.first = time;
    this.#ground.note(x, y);
    this.#spool.push([time, line, node, x, y, speed, z]);
  }

  /** Makes heights count in distances. It does nothing once there is a sample, since earlier ones have no room for it. */
  useHeights(): void {
    if (this.#heights || this.#spool.size > 0) return;
    this.#heights = new Heights();
    this.#spool = this.#reading.spool(7);
  }

  /** The file says that the node's position is not known just before this sample. */
  resume(node: number, time: number): void {
    this.#resumptions.add(`${node} ${time}`);
  }

  /** A step of the file, which may have no vehicle. */
  addStep(time: number): void {
    this.#spool.push([time, 0, -1, 0, 0, 0, 0]);
  }

  async join(given: Clock, rules: SampleRules): Promise<Omit<Findings, "columns">> {
    const reading = this.#reading;
    const gathered = { reading, spool: this.#spool, bulk: this.#ground.bulk() };
    const stated = reading.options.units ?? rules.units;
    const clock = await clockByBulk(gathered, given, stated);
    const units = stated ?? (await unitsByBulk(gathered, clock, rules.eitherUnit));
    const survey = await surveyOf(gathered, clock, units === "degrees");
    const { place, project, faces } = planeOf(reading, units, survey.centre);
    // Speeds that are far from the motion, such as all 0, cannot tell a teleport.
    const trusted = survey.statedSpeed >= (survey.meanSpeed * (project ? METRES_A_DEGREE : place(1, 0)[0])) / 10;
    const hasHeights = (this.#heights?.span ?? 0) > 0;
    const heightUnit = rules.heightUnit ?? units;
    const heightScale = heightUnit === "degrees" ? 1 : METRES_IN[heightUnit];
    const legs = new Legs(reading, hasHeights);
    const degrees = emptyExtent();
    const latest: (Sample | undefined)[] = Array.from(reading.nodes, () => undefined);
    const { start, end } = reading.cut;
    let step = 0;
    let stepTime = Number.NaN;
    let time = Number.NaN;
    await this.#spool.forEach(reading.breathe, (record) => {
      const written = record[0];
      const line = record[1];
      const index = record[2];
      if (written !== stepTime) {
        step++;
        stepTime = written;
        time = clock.seconds(written);
      }
      if (index < 0 || (project && !this.#isPlaced(record[3], record[4], line, gathered.bulk, faces))) return;
      const before = latest[index];
      const [x, y] = place(record[3], record[4]);
      const z = hasHeights ? heightScale * record[6] : undefined;
      const speed = trusted ? record[5] : Number.NaN;
      const sample = { time, x, y, z, line, speed, step, node: before?.node ?? index, isFirst: !before };
      const isWanted = time >= start && (before?.time ?? time) <= end;
      if (before?.time === time && !rules.waypoints) return void (isWanted && this.#repeated(before, sample, rules));
      if (before && before.time < time && isWanted) {
        const isBroken = this.#resumptions.size > 0 && this.#resumptions.has(`${index} ${written}`);
        if (this.#joins(before, sample, isBroken ? -Infinity : survey.usual[index], rules))
          legs.add(sample.node, before, sample, line);
        else if (rules.stays) legs.add(sample.node, before, { ...before, time }, line);
      }
      legs.see(sample.node, sample, line);
      widen(degrees, record[3], record[4]);
      latest[index] = sample;
    });
    this.#spool.release();
    for (const last of rules.stays ? latest : []) {
      if (last && last.time < time) legs.add(last.node, last, { ...last, time }, last.line);
    }
    const found = legs.findings();
    if (project && Object.values(found.extent ?? {}).some(([least, most]) => most - least > WIDEST_MAP)) {
      reading.warn(`The positions span over ${WIDEST_MAP / 1000} km, so distances far from their centre are too short`);
    }
    return {
      ...found,
      project,
      hasHeights,
      degrees: project ? degrees : null,
      origin: clock.origin,
      units: { position: units, time: clock.unit },
    };
  }

  /** Whether a sample in degrees is of any use. */
  #isPlaced(longitude: number, latitude: number, line: number, bulk: Bulk, faces: Plane["faces"]): boolean {
    const reading = this.#reading;
    const leave = (warning: string): false => {
      reading.warn(warning, line);
      return false;
    };
    if (longitude === 0 && latitude === 0) return leave("A row at 0, 0 has no fix, and is left out");
    if (isOnGlobe(longitude, latitude)) {
      return faces(longitude, latitude) || leave("A position on the far side of the Earth from the rest is left out");
    }
    if (bulk.onGlobe >= LEAST_ON_GLOBE) return leave("A position that is not on the globe is left out");
    const cause = `longitude ${longitude} and latitude ${latitude} are not on the globe. Check traffic.trace.columns and traffic.trace.units`;
    throw reading.refuse(line, cause);
  }

  #repeated(before: Sample, sample: Sample, { keepFirst }: SampleRules): void {
    const reading = this.#reading;
    const { duplicates = keepFirst ? "first" : "refuse" } = reading.options;
    if (distance(before, sample) === 0) reading.warn("A repeated sample is left out", sample.line);
    else if (duplicates === "first") reading.warn("A second position at one time is left out", sample.line);
    else {
      const isAcrossFiles = mayBeTwoNodes(reading, before.line, sample.line);
      if (isAcrossFiles && before.isFirst) throw readAgainPerFile(reading, sample.node);
      const id = shown(reading.nodes[sample.node].id);
      const cause = `${id} has another position at this time, on ${reading.where(before.line)}. To keep that one, set traffic.trace.duplicates to first`;
      throw reading.refuse(sample.line, isAcrossFiles ? `${cause}. ${PER_FILE_ADVICE}` : cause);
    }
  }

  /** Whether the node's samples go back to a file that they have left. Files of one node follow each other. */
  #alternates(before: Sample, sample: Sample): boolean {
    const reading = this.#reading;
    if (!mayBeTwoNodes(reading, before.line, sample.line)) return false;
    const left = this.#filesLeft.get(sample.node) ?? new Set();
    this.#filesLeft.set(sample.node, left.add(reading.fileAt(before.line)));
    return left.has(reading.fileAt(sample.line));
  }

  /** Whether the node drove from one sample to the next. `usual` is its usual interval, or -Infinity after a break. */
  #joins(
    before: Sample,
    sample: Sample,
    usual: number,
    { everyStep, reusesIds, waypoints, stays }: SampleRules,
  ): boolean {
    const reading = this.#reading;
    const { maxGap, maxSpeed } = reading.options;
    const seconds = sample.time - before.time;
    const isGap =
      (everyStep && sample.step > before.step + 1) || usual < 0 || seconds > Math.max(SHORTEST_GAP, GAP_FACTOR * usual);
    const alternates = this.#alternates(before, sample);
    if (alternates)
      reading.warn(
        `An id is in two files over the same times, and is taken for one node. ${PER_FILE_ADVICE}`,
        sample.line,
      );
    if (maxGap === undefined ? isGap && !waypoints : seconds > maxGap) {
      const fate = stays ? "stays where it was" : "has no link";
      if (reusesIds) sample.node = reading.newNode(reading.nodes[sample.node].id, sample.line);
      else reading.warn(`A node ${fate} during a gap in its samples. traffic.trace.maxGap bridges gaps`, sample.line);
      return false;
    }
    const stated = Math.max(before.speed, sample.speed) + (ACCELERATION * seconds) / 2;
    if (distance(before, sample) <= Math.min(stated || Infinity, maxSpeed) * seconds + SIDESTEP) return true;
    if (alternates) {
      const cause = `${inBothFiles(reading, sample.node, before.line, sample.line)}, and jumps between them`;
      throw reading.refuse(sample.line, `${cause}. ${PER_FILE_ADVICE}. If not, set traffic.trace.ids to shared`);
    }
    reading.warn(
      "Implausible speeds: a node jumps, faster than its own speed or traffic.trace.maxSpeed, and has no link on the way",
      sample.line,
    );
    return false;
  }
}
