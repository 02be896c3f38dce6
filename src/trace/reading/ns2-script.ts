// The commands of ns-2's mobility and activity files.

import { roundTime } from "../../base/time.js";
import { whyNoId } from "../../scenario/ids.js";
import { plainNumber } from "../../table/numbers.js";
import { shown } from "../../table/source.js";
import { Ground } from "./ground.js";
import type { Reading } from "./reading.js";
import { inBothFiles, mayBeTwoNodes, PER_FILE_ADVICE, readAgainPerFile } from "./shared-ids.js";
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
  /** For each file that has it: a line of that file, whether it places the node, and the times of its moves there. */
  parts: { line: number; places: boolean; from: number; until: number }[];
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

  /** Call once the files are read. Two files that both place a node, and move it over the same times, have one each. */
  checkSharedIds(): void {
    const reading = this.#reading;
    for (const [index, { parts }] of this.movers.entries()) {
      const [one, ...others] = parts.filter(({ places }) => places).sort((a, b) => a.from - b.from || 0);
      const other = others.find(({ line }) => mayBeTwoNodes(reading, one.line, line));
      if (!other) continue;
      if (other.from === one.from || other.from < one.until || other.from === Infinity) {
        if (reading.options.activity === undefined) throw readAgainPerFile(reading, index);
        const cause = `${inBothFiles(reading, index, one.line, other.line)}, so the activity file cannot tell which it means`;
        throw reading.refuse(other.line, `${cause}. If it is one node, set traffic.trace.ids to shared`);
      }
      reading.warn(
        `An id has a first position in two files, and is taken for one node that starts at the last. ${PER_FILE_ADVICE}`,
        other.line,
      );
    }
  }

  #partOf({ parts }: Mover, line: number): Mover["parts"][number] {
    const last = parts.at(-1);
    if (last && this.#reading.fileAt(last.line) === this.#reading.fileAt(line)) return last;
    return parts[parts.push({ line, places: false, from: Infinity, until: -Infinity }) - 1];
  }

  #node(number: string, comment: string, line: number): number {
    const index = this.#reading.node(number, line);
    this.movers[index] ??= {
      time: 0,
      x: 0,
      y: 0,
      line,
      placed: false,
      present: true,
      firstSwitch: Infinity,
      parts: [],
    };
    const name = /^\s*SUMO-ID: (.+)/.exec(comment)?.[1];
    if (name !== undefined && whyNoId(name) === undefined) {
      Object.assign(this.#reading.nodes[index], {
        id: this.#reading.ownId(name),
        aliases: [this.#reading.ownId(number)],
      });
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
      if (values.length === 4) this.#reading.unusedHeights.note(values[2]);
      const part = this.#partOf(mover, line);
      part.from = Math.min(part.from, time ?? 0);
      part.until = Math.max(part.until, time ?? 0);
      return sound && queue(Action.setdest, values[0], values[1], speed);
    }
    if (verb === "set") {
      const value = plainNumber(words[1]);
      if (words.length !== 2 || Number.isNaN(value) || !/^[XYZ]_$/.test(words[0])) return false;
      if (words[0] === "Z_") {
        this.#reading.unusedHeights.note(value);
        return true;
      }
      if (time === undefined) this.#partOf(mover, line).places = true;
      if (time !== undefined) return queue(words[0] === "X_" ? Action.setX : Action.setY, value);
      mover[words[0] === "X_" ? "x" : "y"] = value;
      if (mover.placed) this.ground.note(mover.x, mover.y);
      mover.placed = true;
      return true;
    }
    const phrase = [verb, ...words].join(" ").toLowerCase();
    const starts = phrase === "start" || phrase === "switch on";
    if (!starts && phrase !== "stop" && phrase !== "switch off") return false;
    if ((time ?? 0) < mover.firstSwitch) {
      mover.firstSwitch = time ?? 0;
      mover.present = !starts;
    }
    return queue(starts ? Action.start : Action.stop);
  }
}
