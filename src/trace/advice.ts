// Advice on how to read a trace is tried on its first rows before it is given.
import { InputError } from "../base/errors.js";
import type { TraceFormat, TraceOptions } from "../scenario/scenario.js";
import { LOOK_LIKE_DEGREES } from "./reading/ground.js";
import type { Trace } from "./reading/trace.js";
import type { Columns, NoHeader } from "./table/unnamed-columns.js";

/** Reads the first rows with these settings added. */
export type Trial = (settings: Partial<TraceOptions>) => Promise<Trace>;

/** Each guess costs a trial. */
const MOST_TRIED = 16;

/** It reads and makes sense; it reads but cannot be what the file means; or it is refused, for the reason given. */
type Outcome = "sound" | "senseless" | InputError;

/** Most nodes of a trace are there for some time and move at a vehicle's speed; and most contacts last. */
function isSound({ nodes, legs, contacts, description }: Trace): boolean {
  if (contacts) return contacts.size > 0;
  const lasting = nodes.filter(({ seconds }) => seconds > 0).length;
  const jumps = description.warnings.map((warning) => /node jumps.*\((\d+|once)/.exec(warning)?.[1]).find(Boolean);
  const jumped = jumps === "once" ? 1 : Number(jumps ?? 0);
  return 2 * lasting >= nodes.length && jumped <= (legs?.size ?? 0) / 2;
}

async function outcomeOf(trial: Trial, settings: Partial<TraceOptions>): Promise<Outcome> {
  try {
    const trace = await trial(settings);
    trace.release();
    return isSound(trace) ? "sound" : "senseless";
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Whether a refusal only asks for a further setting. Then the advice that led to it may still be right. */
const asksForMore = (outcome: Outcome): boolean =>
  outcome instanceof InputError && /[Ss]et traffic\.trace\.(?!duplicates)/.test(outcome.message);

/** Those of the formats that do not misread the file. */
export async function triedFormats(trial: Trial, formats: readonly TraceFormat[]): Promise<TraceFormat[]> {
  const kept: TraceFormat[] = [];
  for (const format of formats) {
    const outcome = await outcomeOf(trial, { format });
    if (outcome === "sound" || asksForMore(outcome)) kept.push(format);
  }
  return kept;
}

async function triedColumns(trial: Trial, guesses: readonly Columns[]): Promise<Columns | undefined> {
  let possible: Columns | undefined;
  for (const guess of guesses.slice(0, MOST_TRIED)) {
    const outcome = await outcomeOf(trial, { columns: guess });
    if (outcome === "sound") return guess;
    if (outcome instanceof InputError && outcome.message.endsWith(LOOK_LIKE_DEGREES)) {
      const { x, y, ...rest } = guess;
      const orders =
        x === undefined
          ? []
          : [
              { longitude: x, latitude: y },
              { longitude: y, latitude: x },
            ];
      for (const order of orders)
        if ((await outcomeOf(trial, { columns: { ...rest, ...order } })) === "sound") return { ...rest, ...order };
      if (x !== undefined) continue;
    }
    if (asksForMore(outcome)) possible ??= guess;
  }
  return possible;
}

/** The refusal of a table with no header, with the advice that has stood its trial. */
export async function withAdvice(
  { message, guesses }: NoHeader,
  likely: readonly TraceFormat[],
  trial: Trial,
): Promise<InputError> {
  const formats = await triedFormats(trial, likely);
  const columns = await triedColumns(trial, guesses);
  const named =
    formats.length > 0
      ? `If it is a published data set, set traffic.trace.format to ${formats.join(" or ")}. Otherwise number`
      : "Number";
  const written = Object.entries(columns ?? {}).map(([role, column]) => `${role}: ${column}`);
  const order =
    columns?.latitude === undefined ? "" : ". Check which is the longitude, since the values cannot show it";
  const example = columns
    ? `: for example, set traffic.trace.columns to {${written.join(", ")}}${order}`
    : " in traffic.trace.columns, which has the keys id, time, x and y";
  return new InputError(`${message}. ${named} its columns${example}`);
}
