// The keys under `reports`, which asks for reports in the layout of The ONE.
import * as z from "zod";
import { atMost, NOT_NEGATIVE, number, POSITIVE, quantity, TIME_LIMIT, WHOLE } from "../../base/quantity.js";
import type { Complain } from "../problems.js";
import { REPORT_TYPES, type Reports } from "../scenario.js";

const MOST_NAME_BYTES = 220;

const fileName = z
  .string()
  .regex(/^(?!\.\.?$)[^\\/\p{Cc}]+$/u, "must be a name that a file can have, with no folder")
  .refine((name) => Buffer.byteLength(name) <= MOST_NAME_BYTES, `may have at most ${MOST_NAME_BYTES} bytes`);

const type = z.enum(REPORT_TYPES);

const report = z.strictObject({
  type: type.describe("The name of the report in The ONE."),
  file: fileName.optional().describe("Its name in the folder reports. Default: NAME_TYPE.txt."),
  warmup: quantity("time", TIME_LIMIT).optional().describe("It leaves out what began earlier. Default: measure.from."),
  precision: number(WHOLE, NOT_NEGATIVE, atMost(20)).optional().describe("The digits after the point. Default: 4."),
  granularity: quantity("time", POSITIVE).optional().describe("ContactTimesReport: the width of a bin. Default: 1 s."),
});

export const reportKeys = z.strictObject({
  name: fileName.prefault("twohop").describe("What the reports call the scenario."),
  write: z
    .array(z.union([type, report], { error: `must be one of ${REPORT_TYPES.join(", ")}, or {type, ...}` }))
    .describe("The reports to write."),
});

export const usualReportFile = (name: string, kind: string): string => `${name}_${kind}.txt`;

export function completeReports({ name, write }: z.output<typeof reportKeys>, complain: Complain): Reports {
  const chosen = write.map((one) => (typeof one === "string" ? { type: one } : one));
  const reports = chosen.map((one) => ({ file: usualReportFile(name, one.type), ...one }));
  for (const [place, { file, ...keys }] of reports.entries()) {
    if (reports.findIndex((other) => other.file === file) < place)
      complain(["reports", "write", place], `an earlier report is called ${file} too`);
    if (keys.type === "MessageStatsReport" && "warmup" in keys)
      complain(["reports", "write", place, "warmup"], "this report has the figures of the summary. Set measure.from");
  }
  return { name, write: reports };
}
