import { join } from "node:path";
import { Movement } from "../../src/mobility/movement.js";
import { loadScenario } from "../../src/scenario/loading/load.js";
import { parseOverride } from "../../src/scenario/loading/overrides.js";
import { readScenario } from "../../src/scenario/loading/source.js";
import { ROOT, scratch } from "./twohop.js";

/** A small file of a kind that people publish. Its values are invented. */
export const input = (name) => join(ROOT, "test/fixtures/inputs", name);

/** A scenario's nodes and links, the links as [a, b, open, close]. */
export async function movementOf(keys, overrides = []) {
  const movement = new Movement();
  const mobility = await movement.of(loadScenario(readScenario(keys), overrides), {});
  const events = [...mobility.events];
  mobility.release?.();
  movement.release();
  return {
    ...mobility.trace,
    vehicles: events.filter(({ kind }) => kind === "vehicle"),
    links: events.filter(({ kind }) => kind === "contact").map(({ a, b, open, close }) => [a.id, b.id, open, close]),
  };
}

/** Reads `content` as a trace, at a range of 100 m. */
export function readAsTrace(content, options = {}, infostations = []) {
  const folder = scratch({ trace: content, activity: options.activity ?? "" });
  const trace = {
    ...options,
    file: join(folder, "trace"),
    ...(options.activity && { activity: join(folder, "activity") }),
  };
  return movementOf({ traffic: { trace }, radio: { range: 100 }, road: { infostations } });
}

/** a drives east at 10 m/s and b west at 30 m/s, 60 m to the side. They are 100 m apart when 80 m are between them. */
export const PASSING = Array.from({ length: 21 }, (_, t) => [
  ["a", t, 1000.5 + 10 * t, 0.25],
  ["b", t, 1420.5 - 30 * t, 60.25],
]).flat();
export const PASSING_LINKS = [["a", "b", 8.5, 12.5]];

export function tableOf(rows, header = "id,time,x,y", delimiter = ",") {
  return `${[header, ...rows.map((row) => row.join(delimiter))].join("\n")}\n`;
}

/** A row may have a speed after y. */
export function fcdOf(rows, { comment = "", time = String, times = [...new Set(rows.map((row) => row[1]))] } = {}) {
  const vehicle = ([id, , x, y, speed]) =>
    `<vehicle id="${id}" x="${x}" y="${y}"${speed === undefined ? "" : ` speed="${speed}"`}/>`;
  const steps = times.map(
    (t) =>
      `<timestep time="${time(t)}">\n${rows
        .filter((row) => row[1] === t)
        .map(vehicle)
        .join("\n")}\n</timestep>`,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n<!-- ${comment} -->\n<fcd-export>\n${steps.join("\n")}\n</fcd-export>\n`;
}

/** The settings that a refusal or a warning advises, each as `[key, value]`, read as they would be if pasted. */
export function adviceIn(message) {
  const advised = message.matchAll(
    /[Ss]et traffic\.trace\.([\w.]*\w) to (\{.*?\}|[\w.-]*\w(?:(?:, | or )(?!or |set )[\w.-]*\w)*)/g,
  );
  return [...advised].flatMap(([, key, values]) =>
    (values.startsWith("{") ? [values] : values.split(/, | or /)).map((value) => [key, value]),
  );
}

/** Reads a file with `--set` words for its trace, at a range of 200 m. */
export async function readWith(file, ...settings) {
  const overrides = settings.map(([key, value]) => parseOverride(`traffic.trace.${key}=${value}`, "--set"));
  return movementOf({ traffic: { trace: file } }, overrides);
}
