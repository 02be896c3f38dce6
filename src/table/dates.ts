// The ways in which people write a day, and a time of day.

export type DateOrder = "day-first" | "month-first" | "year-first";

export interface TimeOfDay {
  /** Of the hours and the minutes, in UTC if it has a zone. */
  whole: number;
  seconds: number;
  zoned: boolean;
}

export const DAY = 86_400;
/** A spreadsheet's number for 1 January 1970. */
export const SERIAL_EPOCH = 25_569;
/** 1982 to 2064. */
export const isSerialDay = (value: number): boolean => value >= 30_000 && value < 60_000;

const MONTHS = "january february march april may june july august september october november december".split(" ");
const HOUR = String.raw`(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?\s*(z|utc|gmt)?(?:([+-])(\d\d?):?(\d\d)?)?`;
const TIME_OF_DAY = new RegExp(`^${HOUR}$`, "i");
const WITHIN_DATE = new RegExp(`^(.*?\\d)(?:T|,?\\s+(?:at\\s+)?|_)(${HOUR})(\\s+\\d{4})?$`, "i");
const COMPACT = /^((?:19|20)\d{6})[T_ ]?(\d\d)(\d\d)(?:(\d\d)(?:[.,]?(\d+))?)?(z|[+-]\d\d:?(?:\d\d)?)?$/i;

const decimal = (digits = "0"): number => Number(digits.replace(",", "."));

export function timeOfDay(text: string): TimeOfDay | undefined {
  const match = TIME_OF_DAY.exec(text);
  if (!match) return undefined;
  const [, hours, minutes, seconds, half, utc, sign, zoneHours, zoneMinutes] = match;
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0);
  if (Number(hours) > (half === undefined ? 23 : 12) || Number(minutes) > 59 || decimal(seconds) >= 61)
    return undefined;
  const ahead = (sign === "-" ? -1 : 1) * (3600 * decimal(zoneHours) + 60 * decimal(zoneMinutes));
  return {
    whole: 3600 * hour + 60 * Number(minutes) - ahead,
    seconds: decimal(seconds),
    zoned: (utc ?? sign) !== undefined,
  };
}

/** 81000 and 081000 are both 08:10:00. Undefined if it is no such time. */
export function fromHhmmss(text: string): string | undefined {
  const [, digits, fraction = ""] = /^(\d{1,6})([.,]\d+)?$/.exec(text) ?? [];
  const clock = digits?.padStart(6, "0").replace(/(..)(..)/, "$1:$2:");
  return clock !== undefined && /^([01]\d|2[0-3]):[0-5]\d:[0-5]/.test(clock) ? clock + fraction : undefined;
}

/** A date with its time, as the two. */
export function splitMoment(text: string): [day: string, time: string] | undefined {
  const match = WITHIN_DATE.exec(text);
  if (match) return [match[1] + (match[match.length - 1] ?? ""), match[2]];
  const [, day, hours, minutes, seconds = "00", fraction, zone = ""] = COMPACT.exec(text) ?? [];
  return day === undefined
    ? undefined
    : [day, `${hours}:${minutes}:${seconds}${fraction ? `.${fraction}` : ""}${zone}`];
}

function midnightOf(year: string, month: number, day: string): number {
  const full = year.length === 2 ? 2000 + Number(year) : Number(year);
  const date = new Date(Date.UTC(full, month - 1, Number(day)));
  const real = [2, 4].includes(year.length) && date.getUTCMonth() === month - 1 && date.getUTCDate() === Number(day);
  return real ? date.getTime() / 1000 : Number.NaN;
}

/** The Unix time at which a day starts: NaN if it is no date, and undefined if that depends on an order. */
export function dayOf(text: string, order: DateOrder | undefined): number | undefined {
  const bare = text.replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i, "");
  const named =
    /^(?:(\d{1,4})(?:st|nd|rd|th)?[-/. ]*)?([a-z]{3,9})[-/., ]*(?:(\d\d?)(?:st|nd|rd|th)?[-/., ]+)?(\d{1,4})$/i.exec(
      bare,
    );
  if (named) {
    const [, before, name, after, last] = named;
    const month = 1 + MONTHS.findIndex((one) => one.startsWith(name.toLowerCase()));
    if (month === 0 || (before === undefined) === (after === undefined)) return Number.NaN;
    return before?.length === 4 ? midnightOf(before, month, last) : midnightOf(last, month, before ?? after);
  }
  const match =
    /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})$/.exec(bare) ?? /^((?:19|20)\d\d|\d\d)()(\d\d)(\d\d)$/.exec(bare);
  if (!match) return Number.NaN;
  const [, first, mark, second, third] = match;
  const settled = first.length === 4 ? "year-first" : (order ?? (mark === "." ? "day-first" : undefined));
  if (settled === undefined) return undefined;
  if (settled === "year-first") return midnightOf(first, Number(second), third);
  return settled === "day-first" ? midnightOf(third, Number(second), first) : midnightOf(third, Number(first), second);
}

/** The one order in which all of these are dates with four-digit years, if there is just one. */
export function orderOf(texts: readonly string[]): DateOrder | undefined {
  const days = [...new Set(texts.map((text) => splitMoment(text)?.[0] ?? text))].filter((day) =>
    /^\d\d?[-/]\d\d?[-/]\d{4}$/.test(day),
  );
  const orders = (["day-first", "month-first"] as const).filter((order) =>
    days.every((day) => !Number.isNaN(dayOf(day, order))),
  );
  return orders.length === 1 ? orders[0] : undefined;
}

/** Whether it is a date with a time, in some order. */
export function isMoment(text: string): boolean {
  const parts = text.length < 80 ? splitMoment(text) : undefined;
  return parts !== undefined && timeOfDay(parts[1]) !== undefined && !Number.isNaN(dayOf(parts[0], undefined));
}
