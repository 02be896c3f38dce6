// The commands of ns-2's mobility and activity files.

import { roundTime } from "../../base/time.js";
import { whyNoId } from "../../scenario/ids.js";
import { Ground } from "./ground.js";
import { plainNumber } from "./numbers.js";
import { type Reading, shown } from "./reading.js";
import type { Spool } from "./spool.js";
import type { Point } from "./trace.js";

export const Action = { setdest: 0, setX: 1, setY: 2, start: 3, stop: 4 } as const;

const TIMED = /^\$ns_?\s+at\s+(\S+)\s+["{](.*)["}]$/;
const COMMAND = /^\\?\$(?:node_|g)\(([^\s()]+)\)\s+(.*)$/;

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
export class Script {
  readonly movers: Mover[] = [];
  readonly commands: Spool;
  readonly ground = new Ground();
  first = 0;
  readonly #reading: Reading;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.commands = reading.spool(7);
  }

  take(text: string, line: number, file?: string): void {
    const reading = this.#reading;
    const [code, ...comments] = text.split(/#(?![^\s()]*\)\s)/);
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
      if (sound) this.ground.note(values[0], values[1]);
      return sound && queue(Action.setdest, values[0], values[1], speed);
    }
    if (verb === "set") {
      const value = plainNumber(words[1]);
      if (words.length !== 2 || Number.isNaN(value) || !/^[XYZ]_$/.test(words[0])) return false;
      if (words[0] === "Z_") return true;
      if (time !== undefined) return queue(words[0] === "X_" ? Action.setX : Action.setY, value);
      mover[words[0] === "X_" ? "x" : "y"] = value;
      if (mover.placed) this.ground.note(mover.x, mover.y);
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
