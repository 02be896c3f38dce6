import { basename } from "node:path";
import { bytes, counted, metres } from "../../base/numbers.js";
import { codeOf } from "../../coding/codes.js";
import { DEFAULT_CHANNEL } from "../../scenario/channel-rules.js";
import { isTraced } from "../../scenario/scenario.js";
import type { Run } from "../folder/read-run.js";
import type { Summary } from "../summary.js";

function traceName(file: string | string[]): string {
  const [first, ...others] = [file].flat();
  return basename(first) + (others.length > 0 ? ` and ${others.length} more` : "");
}

export function headline({ summary, scenario }: Run): string {
  const { size, blocks, code, field, generation, systematic } = summary.content;
  const files = summary.files && summary.files.length > 1 ? `${counted(summary.files.length, "file")}, ` : "";
  const title = `${systematic ? "systematic " : ""}${codeOf({ name: code, field }).title} code`;
  const content = `${files}${bytes(size)} in ${counted(blocks, "block")}, ${title}${generation ? ` in generations of ${generation}` : ""}`;
  const place = isTraced(scenario) ? traceName(scenario.traffic.trace.file) : `${metres(scenario.road.length)} of road`;
  const channel = scenario.radio.channel === DEFAULT_CHANNEL ? "" : `, ${scenario.radio.channel} channel`;
  return `${summary.protocol} on ${place}${channel}; ${content}; seed ${summary.seed}`;
}

/** A line that warns of a run that did not finish, if it did not. */
export function caveat({ status, error }: Summary): string[] {
  if (status === "complete") return [];
  return [
    `This run ${status === "failed" ? `failed: ${error}` : "was interrupted"}. Only vehicles that had left are counted.`,
  ];
}
