// ns-2 mobility, and the activity file that says when each node is there.

import { roundTime } from "../../base/time.js";
import type { PositionUnit } from "../../scenario/scenario.js";
import { isFix, LOOK_LIKE_DEGREES, planeOf } from "../reading/ground.js";
import { distance, emptyExtent, Legs, widen } from "../reading/legs.js";
import { Action, Script } from "../reading/ns2-script.js";
import type { Reading } from "../reading/reading.js";
import type { Findings, Point } from "../reading/trace.js";
import { certainIf, type Format } from "./format.js";

/** In the file's units. As metres, most moves would be shorter than a step, among nodes within arm's reach. */
const DEGREES = { move: 0.5, spread: 1 };

async function unitsOf(reading: Reading, { ground, movers, commands }: Script): Promise<PositionUnit> {
  const { onGlobe, spread, middle } = ground.bulk();
  if (reading.options.units !== undefined || onGlobe <= 0.5 || spread > DEGREES.spread)
    return reading.options.units ?? "m";
  const latest = movers.map(({ x, y }) => ({ time: 0, x, y }));
  let short = 0;
  let long = 0;
  await commands.forEach(reading.breathe, ([, , index, action, x, y]) => {
    if (action !== Action.setdest || !isFix(x, y)) return;
    const way = distance(latest[index], { time: 0, x, y });
    if (way > DEGREES.move) long++;
    else if (way > 0) short++;
    Object.assign(latest[index], { x, y });
  });
  if (short > long || (long === 0 && spread > 0 && !Number.isInteger(100 * middle[1])))
    throw reading.refuse(undefined, LOOK_LIKE_DEGREES);
  return "m";
}

async function readNs2(reading: Reading): Promise<Findings> {
  const { activity, maxSpeed, timeUnit = "s" } = reading.options;
  if (timeUnit !== "s") throw reading.refuse(undefined, "traffic.trace.timeUnit has no use in the format ns2");
  const script = new Script(reading);
  for await (const _ of reading.eachFile()) await reading.eachLine((text, line) => script.take(text, line));
  script.checkSharedIds();
  if (activity !== undefined && reading.hasIdsPerFile)
    throw reading.refuse(undefined, "with ids per file, an activity file cannot tell which node it means");
  if (activity !== undefined)
    await reading.eachLine((text, line) => script.take(text, line, activity), { path: activity });
  const { movers, commands, first } = script;
  if (movers.length > 0 && movers.every(({ placed, firstSwitch }) => !placed && firstSwitch < Infinity)) {
    throw reading.refuse(undefined, "it places no node. An activity file belongs in traffic.trace.activity");
  }
  const position = await unitsOf(reading, script);
  const { place, project } = planeOf(reading, position, script.ground.bulk().middle);
  const degrees = emptyExtent();
  /** Where each node was last put or sent, in the file's units. */
  const written = movers.map(({ x, y }) => ({ x, y }));
  const placed = (index: number): [x: number, y: number] => {
    const { x, y } = written[index];
    widen(degrees, x, y);
    return place(x, y);
  };
  for (const [index, mover] of movers.entries()) {
    mover.time = first;
    [mover.x, mover.y] = placed(index);
    if (!mover.placed) reading.warn("A node has no first position, and starts at 0, 0", mover.line);
    if (mover.firstSwitch === Infinity)
      reading.warn("With no start or stop in traffic.trace.activity, a node is there throughout");
  }

  const legs = new Legs(reading);
  const moveTo = (index: number, to: Point): void => {
    const mover = movers[index];
    if (mover.present && to.time > mover.time) {
      for (const point of [mover, to]) legs.see(index, point, mover.line);
      legs.add(index, mover, to, mover.line);
    }
    mover.time = to.time;
    mover.x = to.x;
    mover.y = to.y;
  };
  const advance = (index: number, time: number): void => {
    const mover = movers[index];
    if (mover.goal && mover.goal.time <= time) {
      moveTo(index, mover.goal);
      mover.goal = undefined;
    }
    const { x, y, goal = mover } = mover;
    const share = goal === mover ? 0 : (time - mover.time) / (goal.time - mover.time);
    moveTo(index, { time, x: x + share * (goal.x - x), y: y + share * (goal.y - y) });
  };
  let end = first;
  await commands.forEach(reading.breathe, ([time, line, index, action, one, other, speed]) => {
    const mover = movers[index];
    advance(index, time);
    end = time;
    if (action === Action.start || action === Action.stop) {
      mover.present = action === Action.start;
      legs.see(index, mover, line);
      return;
    }
    if (project && action === Action.setdest && !isFix(one, other))
      return reading.warn("A destination with no fix is left out", line);
    mover.goal = undefined;
    mover.line = line;
    const axis = action === Action.setY ? "y" : "x";
    Object.assign(written[index], action === Action.setdest ? { x: one, y: other } : { [axis]: one });
    const [x, y] = placed(index);
    if (action !== Action.setdest) Object.assign(mover, project ? { x, y } : { [axis]: { x, y }[axis] });
    else if (speed > maxSpeed) {
      reading.warn(
        "Implausible speeds: a move faster than traffic.trace.maxSpeed is a jump, with no link on the way",
        line,
      );
      mover.x = x;
      mover.y = y;
    } else if (speed > 0) mover.goal = { time: roundTime(time + distance(mover, { time, x, y }) / speed), x, y };
  });
  commands.release();
  for (const { present, goal } of movers) if (present && goal) end = Math.max(end, goal.time);
  for (const [index, mover] of movers.entries()) {
    advance(index, end);
    if (mover.present) legs.see(index, mover, mover.line);
  }
  const units = { position, time: "s" };
  return { columns: null, units, origin: null, degrees: project ? degrees : null, project, ...legs.findings() };
}

export const ns2: Format = {
  title: "ns-2 mobility",
  keys: ["activity", "units", "maxSpeed", "area"],
  fit: ({ lines: [first] }) => certainIf(/^(\\?\$(node_|ns_?\s|god_|g\()|set god_)/.test(first?.text ?? "")),
  read: readNs2,
};
