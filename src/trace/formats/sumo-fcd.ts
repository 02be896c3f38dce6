// SUMO's floating car data, as XML.

import { plainNumber } from "../../table/numbers.js";
import { shown } from "../../table/source.js";
import { textOf } from "../../table/text-stream.js";
import { isXml, readXml } from "../../table/xml.js";
import type { Reading } from "../reading/reading.js";
import { NO_POSITION, Samples } from "../reading/samples.js";
import { TimeReader } from "../reading/times.js";
import type { Findings } from "../reading/trace.js";
import { certainIf, type Format, MOTION_KEYS, TIME_KEYS } from "./format.js";

export const NO_VEHICLES = "Persons and containers are no vehicles, and are left out";

/** Gathers the samples of one document, or of several. */
export class FloatingCarData {
  /** The program that the last document says it is from. */
  madeBy: string | undefined;
  readonly #reading: Reading;
  readonly #samples: Samples;
  readonly #times: TimeReader;
  #saysDegrees = false;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#samples = new Samples(reading);
    this.#times = new TimeReader(reading, plainNumber);
    this.#times.countsOnly = true;
  }

  /** It may stop once a step after `until` is whole. */
  async read(texts: AsyncIterable<string>, until = Infinity): Promise<void> {
    const reading = this.#reading;
    let time = Number.NaN;
    let isDone = false;
    await readXml(reading, texts, {
      comment: (text) => {
        this.#saysDegrees ||= /fcd-output\.geo\s+value="true"/.test(text);
        this.madeBy ??= / by (Eclipse SUMO .*)/.exec(text)?.[1];
      },
      open: (name, attributes, depth, line) => {
        if (depth === 1 && name !== "fcd-export") {
          const advice = /onfiguration$/.test(name)
            ? "To run it, set traffic.trace.format to sumo"
            : "SUMO writes it with --fcd-output";
          throw reading.refuse(line, `this is <${name}>, and floating car data is <fcd-export>. ${advice}`);
        }
        if (isDone) return;
        if (name === "vehicle") this.#vehicle(attributes, time, line);
        else if (name === "timestep") {
          time = this.#times.read(attributes.time?.trim() ?? "", line);
          this.#samples.addStep(time);
        } else if (name === "person" || name === "container") reading.warn(NO_VEHICLES, line);
        else if (depth > 1) reading.warn("An element that is no timestep or vehicle is left out", line);
      },
      close(name) {
        if (name === "timestep") {
          isDone ||= time >= until;
          time = Number.NaN;
        }
      },
      isDone: () => isDone,
    });
  }

  async join(): Promise<Findings> {
    const rules = { everyStep: true, eitherUnit: { saysDegrees: this.#saysDegrees } };
    return { columns: null, ...(await this.#samples.join(this.#times.clock(this.#samples.first), rules)) };
  }

  #vehicle(attributes: Record<string, string | undefined>, time: number, line: number): void {
    const reading = this.#reading;
    if (Number.isNaN(time)) throw reading.refuse(line, "a vehicle stands outside a timestep");
    const [x, y] = ["x", "y"].map((name) => {
      const text = attributes[name]?.trim();
      const value = plainNumber(text);
      if (!Number.isNaN(value) || /^(-?(nan|inf))?$/i.test(text ?? "absent")) return value;
      throw reading.refuse(line, `a vehicle needs a number for ${name}, and has ${shown(text ?? "")}`);
    });
    if (Number.isNaN(x + y)) {
      reading.warn(NO_POSITION, line);
      return;
    }
    const node = reading.node(attributes.id ?? "", line);
    reading.setType(node, attributes.type);
    this.#samples.add(node, time, x, y, line, plainNumber(attributes.speed), plainNumber(attributes.z));
  }
}

export const sumoFcd: Format = {
  title: "SUMO floating car data, as XML",
  keys: [...TIME_KEYS, ...MOTION_KEYS],
  fit: ({ lines }) => certainIf(isXml(lines)),
  async read(reading) {
    const data = new FloatingCarData(reading);
    for await (const { path } of reading.eachFile()) await data.read(textOf(path, reading.options.encoding));
    return data.join();
  },
};
