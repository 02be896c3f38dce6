// The unit of a table's times, from the user, the header or the format.
import type { TimeUnit } from "../../scenario/scenario.js";
import type { Reading } from "../reading/reading.js";
import { SECONDS_IN, type StatedUnit } from "../reading/times.js";
import type { Table } from "./table.js";

export interface FormatTime {
  unit?: TimeUnit;
  frameRate?: number;
  shifted?: boolean;
}

export function statedUnit(
  reading: Reading,
  table: Table,
  column: number,
  format: FormatTime = {},
): StatedUnit | undefined {
  const { name, unit: written } = table.names[column];
  const { timeUnit, frameRate = format.frameRate } = reading.options;
  const { shifted } = format;
  if (timeUnit === undefined && frameRate !== undefined)
    return { unit: `frames, ${frameRate} a second`, seconds: 1 / frameRate };
  if (timeUnit === undefined && name.startsWith("frame"))
    throw reading.refuse(undefined, "its times are frames. Set traffic.trace.frameRate");
  const unit =
    timeUnit ??
    (Object.keys(SECONDS_IN) as TimeUnit[]).find((one) => one === (written ?? name) && (written || one === "hhmmss")) ??
    format.unit;
  return unit && { unit, seconds: SECONDS_IN[unit], shifted };
}
