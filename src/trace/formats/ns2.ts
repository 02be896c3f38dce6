// ns-2 mobility, and the activity file that says when each node is there.
import { whyNoId } from "../../scenario/ids.js";
import { roundTime } from "../../time.js";
import { distance, Legs, type Point } from "../legs.js";
import { plainNumber } from "../number-reader.js";
import { type Reading, shown } from "../reading.js";
import type { Spool } from "../spool.js";
import type { Findings } from "../trace.js";

const Action = { setdest: 0, setX: 1, setY: 2, start: 3, stop: 4 } as const;

const TIMED = /^\$ns_?\s+at\s+(\S+)\s+["{](.*)["}]$/;
const COMMAND = /^\\?\$(?:node_|g)\((\d+)\)\s+(.*)$/;

interface Mover extends Point {
  /** Where and when it will stop, while it moves. */
  goal?: Point;
  /** The line of the command that it follows. */
  line: number;
  placed: boolean;
  present: boolean;
  /** Its earliest start or stop, before which it is in the other state. */
  firstSwitch: number;
}

/** The commands of the files, as [time, line, node, action, x, y, speed], and where the nodes start. */
class Script {
  readonly movers: Mover[] = [];
  readonly commands: Spool;
  first = 0;
  readonly #reading: Reading;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.commands = reading.spool(7);
  }

  take(text: string, line: number, file: string): void {
    const reading = this.#reading;
    const [code, ...comments] = text.split("#");
    const statement = code.split(";");
    const bare = statement[0].trim();
    if (bare === "" && statement.length === 1) return;
    if (/\$god_|^set god_/.test(bare)) {
      reading.warn("A command for ns-2's $god_ is left out", line);
      return;
    }
    const [, written, inner = bare] = TIMED.exec(bare) ?? [];
    const [, number, rest = ""] = COMMAND.exec(inner.trim()) ?? [];
    const time = written === undefined ? undefined : roundTime(plainNumber(written));
    const sound = number !== undefined && !Number.isNaN(time) && statement.slice(1).join("").trim() === "";
    if (!sound || !this.#obey(this.#node(number, comments.join("#"), line), time, rest.split(/\s+/), line)) {
      throw reading.refuse(line, `${shown(text)} is not an ns-2 set, setdest, switch, start or stop`, file);
    }
  }

  #node(number: string, comment: string, line: number): number {
    const index = this.#reading.node(number, line);
    this.movers[index] ??= { time: 0, x: 0, y: 0, line, placed: false, present: true, firstSwitch: Infinity };
    const name = /^\s*SUMO-ID: (.+)/.exec(comment)?.[1];
    if (name !== undefined && whyNoId(name) === undefined) {
      Object.assign(this.#reading.nodes[index], { id: name, aliases: [number] });
    }
    return index;
  }

  /** Whether it understood. */
  #obey(index: number, time: number | undefined, [verb, ...words]: string[], line: number): boolean {
    const mover = this.movers[index];
    const queue = (action: number, x = 0, y = 0, speed = 0): boolean => {
      this.first = Math.min(this.first, time ?? 0);
      this.commands.push([time ?? 0, line, index, action, x, y, speed]);
      return true;
    };
    if (verb === "setdest") {
      // BonnMotion may write a height before the speed.
      const values = words.map(plainNumber);
      const speed = values[values.length - 1];
      const sound = [3, 4].includes(values.length) && !values.some(Number.isNaN) && speed >= 0;
      return sound && queue(Action.setdest, values[0], values[1], speed);
    }
    if (verb === "set") {
      const value = plainNumber(words[1]);
      if (words.length !== 2 || Number.isNaN(value) || !/^[XYZ]_$/.test(words[0])) return false;
      if (words[0] === "Z_") return true;
      if (time !== undefined) return queue(words[0] === "X_" ? Action.setX : Action.setY, value);
      mover[words[0] === "X_" ? "x" : "y"] = value;
      mover.placed = true;
      return true;
    }
    const phrase = [verb, ...words].join(" ").toLowerCase();
    const starts = phrase === "start" || phrase === "switch on";
    if (!starts && phrase !== "stop" && phrase !== "switch off") return false;
    if ((time ?? 0) < mover.firstSwitch) [mover.firstSwitch, mover.present] = [time ?? 0, !starts];
    return queue(starts ? Action.start : Action.stop);
  }
}

export async function readNs2(reading: Reading): Promise<Findings> {
  const { file, activity, maxSpeed } = reading.options;
  const script = new Script(reading);
  for (const path of activity === undefined ? [file] : [file, activity]) {
    await reading.eachLine((text, line) => script.take(text, line, path), path);
  }
  const { movers, commands, first } = script;
  if (movers.length > 0 && movers.every(({ placed, firstSwitch }) => !placed && firstSwitch < Infinity)) {
    throw reading.refuse(undefined, "it places no node. An activity file belongs in traffic.trace.activity");
  }
  for (const mover of movers) {
    mover.time = first;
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
    [mover.time, mover.x, mover.y] = [to.time, to.x, to.y];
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
  await commands.forEach(reading.breathe, ([time, line, index, action, x, y, speed]) => {
    const mover = movers[index];
    advance(index, time);
    end = time;
    if (action === Action.start || action === Action.stop) {
      mover.present = action === Action.start;
      legs.see(index, mover, line);
      return;
    }
    [mover.goal, mover.line] = [undefined, line];
    if (action !== Action.setdest) mover[action === Action.setX ? "x" : "y"] = x;
    else if (speed > maxSpeed) {
      reading.warn(
        "Implausible speeds: a move faster than traffic.trace.maxSpeed is a jump, with no link on the way",
        line,
      );
      [mover.x, mover.y] = [x, y];
    } else if (speed > 0) mover.goal = { time: roundTime(time + distance(mover, { time, x, y }) / speed), x, y };
  });
  commands.release();
  for (const { present, goal } of movers) if (present && goal) end = Math.max(end, goal.time);
  for (const [index, mover] of movers.entries()) {
    advance(index, end);
    if (mover.present) legs.see(index, mover, mover.line);
  }
  const units = { position: "m", time: "s" };
  return { format: "ns2", columns: null, units, origin: null, degrees: null, ...legs.findings() };
}
