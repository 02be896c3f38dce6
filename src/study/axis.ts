// What --vary and --protocols say: a scenario key, and the values that it takes.
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { withPortablePower } from "../base/portable-power.js";
import { parseKeyPath } from "../scenario/loading/overrides.js";
import { parseYaml } from "../scenario/loading/yaml.js";
import type { KeyPath } from "../scenario/problems.js";

export interface Axis {
  path: KeyPath;
  values: unknown[];
  /** How the user wrote it, for errors. */
  origin: string;
}

const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?`;
const QUANTITY = String.raw`(${NUMBER})\s*([^\d.:\s][^.:]*?)?`;
const RANGE = new RegExp(String.raw`^${QUANTITY}\s*\.\.\s*${QUANTITY}(?:\s*:\s*(x)?${QUANTITY})?$`, "i");
const RANGE_ADVICE = "Write a range as FROM..TO:STEP, such as 100..500:100, or 1..64:x2 to double";

function expand(text: string, origin: string): unknown[] {
  const match = RANGE.exec(text);
  if (!match) {
    if (/^[+-]?[\d.].*(\.\.|:)/.test(text))
      throw new InputError(`${origin}: "${text}" is not a range. ${RANGE_ADVICE}`);
    return [text];
  }
  const [, first, firstUnit, last, lastUnit, geometric, stride = "1", strideUnit] = match;
  const [unit = "", ...others] = new Set([firstUnit, lastUnit, strideUnit].filter((one) => one !== undefined));
  if (others.length > 0) throw new InputError(`${origin}: "${text}" mixes units. Use one for the whole range`);
  const [from, to, step] = [first, last, stride].map(Number);
  const steps = geometric ? Math.log(to / from) / Math.log(step) : (to - from) / step;
  if (!(steps >= 0 && Number.isFinite(steps)))
    throw new InputError(`${origin}: "${text}" never reaches its end. ${RANGE_ADVICE}`);
  if (steps >= LIMITS.sweepPoints)
    throw new InputError(`${origin}: "${text}" has more than the limit of ${LIMITS.sweepPoints} values`);
  // The rounding keeps 0.1..0.3:0.1 from ending at 0.2, or at 0.30000000000000004.
  return Array.from({ length: Math.floor(steps + 1e-9) + 1 }, (_, index) => {
    const value = Number((geometric ? from * step ** index : from + index * step).toPrecision(12));
    const tidy = Math.abs(value) < 1e-12 * Math.abs(step) ? 0 : value;
    return unit === "" ? tidy : `${tidy} ${unit}`;
  });
}

/** Reads a list of YAML values and ranges, with commas between them. */
export function parseValues(text: string, origin: string): unknown[] {
  const [, written] = parseYaml(`[${text}]`, () => origin) as [unknown, unknown[]];
  const values = written.flatMap((value) =>
    typeof value === "string" ? withPortablePower(() => expand(value, origin)) : [value],
  );
  const bare = values.find((value) => typeof value === "number" && value !== 0);
  const withUnit = values.find((value) => typeof value === "string" && /^[+-]?[\d.]*\d\s*[a-z%/]/i.test(value));
  if (bare !== undefined && withUnit !== undefined) {
    throw new InputError(
      `${origin}: ${withUnit} has a unit and ${bare} has none. Give each value its unit, and write decimals with a point`,
    );
  }
  return values;
}

/** Reads `key.path=a,b,c`. */
export function parseAxis(assignment: string, origin: string): Axis {
  const equals = assignment.indexOf("=");
  if (equals < 0) throw new InputError(`${origin}: expected key=values, such as traffic.rate=0.05,0.1,0.2`);
  return {
    path: parseKeyPath(assignment.slice(0, equals), origin),
    values: parseValues(assignment.slice(equals + 1), origin),
    origin,
  };
}
