// SUMO's floating car data, as XML.
import { SaxesParser } from "saxes";
import { LIMITS } from "../../limits.js";
import { plainNumber } from "../number-reader.js";
import { type Reading, shown } from "../reading.js";
import { Samples } from "../samples.js";
import { textOf } from "../text-stream.js";
import { TimeReader } from "../times.js";
import type { Findings } from "../trace.js";

export const NO_VEHICLES = "Persons and containers are no vehicles, and are left out";

export async function readSumoXml(reading: Reading): Promise<Findings> {
  const { file, encoding } = reading.options;
  const samples = new Samples(reading);
  const times = new TimeReader(reading, plainNumber);
  const parser = new SaxesParser();
  const refuse = (cause: string): Error => reading.refuse(parser.line, cause);
  let [depth, time, saysDegrees, sinceTag] = [0, Number.NaN, false, 0];

  const vehicle = (attributes: Record<string, string | undefined>): void => {
    const [x, y] = ["x", "y"].map((name) => {
      const value = plainNumber(attributes[name]?.trim());
      if (!Number.isNaN(value)) return value;
      throw refuse(`a vehicle needs a number for ${name}, and has ${shown(attributes[name] ?? "")}`);
    });
    if (Number.isNaN(time)) throw refuse("a vehicle stands outside a timestep");
    const { line } = parser;
    samples.add(reading.node(attributes.id ?? "", line), time, x, y, line, plainNumber(attributes.speed));
  };
  parser.on("error", ({ message }) => {
    throw refuse(`the XML is cut short or damaged: ${message.replace(/^[\d:]+ /, "")}`);
  });
  parser.on("doctype", (text) => {
    if (text.includes("<!ENTITY")) throw refuse("it declares XML entities, which SUMO never does. Check traffic.trace");
  });
  parser.on("comment", (text) => {
    saysDegrees ||= /fcd-output\.geo\s+value="true"/.test(text);
  });
  parser.on("opentag", ({ name, attributes }) => {
    sinceTag = 0;
    if (++depth > LIMITS.nesting)
      throw refuse(`it is nested over the limit of ${LIMITS.nesting} deep. Check traffic.trace`);
    if (depth === 1 && name !== "fcd-export") {
      throw refuse(`this is <${name}>, and floating car data is <fcd-export>. SUMO writes it with --fcd-output`);
    }
    if (name === "vehicle") vehicle(attributes);
    else if (name === "timestep") {
      time = times.read(attributes.time?.trim() ?? "", parser.line);
      samples.addStep(time);
    } else if (name === "person" || name === "container") reading.warn(NO_VEHICLES, parser.line);
    else if (depth > 1) reading.warn("An element that is no timestep or vehicle is left out", parser.line);
  });
  parser.on("closetag", ({ name }) => {
    depth--;
    if (name === "timestep") time = Number.NaN;
  });

  for await (const text of textOf(file, encoding)) {
    if (sinceTag > LIMITS.lineLength)
      throw refuse(`over ${LIMITS.lineLength} characters pass with no tag. Check traffic.trace`);
    sinceTag += text.length;
    parser.write(text);
    await reading.breathe();
  }
  parser.close();
  const found = await samples.join({ clock: times.clock(samples.first), units: undefined, sumo: { saysDegrees } });
  return { format: "sumo-fcd", columns: null, ...found };
}
