import { basename } from "node:path";
import { bytes, counted, metres } from "../../base/numbers.js";
import { codeOf } from "../../coding/codes.js";
import { DEFAULT_CHANNEL } from "../../scenario/channel-rules.js";
import { isHighway, isTraced, type Scenario } from "../../scenario/scenario.js";
import type { Run } from "../folder/read-run.js";
import type { Summary } from "../summary.js";
import { runKindOf } from "./run-figures.js";

function nameOfFiles(file: string | string[]): string {
  const [first, ...others] = [file].flat();
  return basename(first) + (others.length > 0 ? ` and ${others.length} more` : "");
}

function placeOf(scenario: Scenario): string {
  if (isHighway(scenario)) return `${metres(scenario.road.length)} of road`;
  if (isTraced(scenario)) return nameOfFiles(scenario.traffic.trace.file);
  const { roads, buildings, grid, size } = scenario.map ?? {};
  if (roads) return nameOfFiles(roads);
  if (grid) return `a grid of ${grid.columns} by ${grid.rows} blocks`;
  if (buildings) return nameOfFiles(buildings);
  return size ? `a field of ${size.map(metres).join(" by ")}` : "generated contacts";
}

/** Where the run took place, and what its content was. */
export function settingText({ summary, scenario }: Pick<Run, "summary" | "scenario">): string {
  const { size, blocks, code, field, generation, systematic } = summary.content;
  const files = summary.files && summary.files.length > 1 ? `${counted(summary.files.length, "file")}, ` : "";
  const title = `${systematic ? "systematic " : ""}${codeOf({ name: code, field }).title} code`;
  const content =
    runKindOf(summary) === "messages"
      ? `${bytes(size)} of messages`
      : `${files}${bytes(size)} in ${counted(blocks, "block")}, ${title}${generation ? ` in generations of ${generation}` : ""}`;
  const channel = scenario.radio.channel === DEFAULT_CHANNEL ? "" : `, ${scenario.radio.channel} channel`;
  return `${placeOf(scenario)}${channel}; ${content}`;
}

export const headline = (run: Run): string =>
  `${run.summary.protocol} on ${settingText(run)}; seed ${run.summary.seed}`;

/** A line that warns of a run that did not finish, if it did not. */
export function caveat({ status, error }: Summary): string[] {
  if (status === "complete") return [];
  return [
    `This run ${status === "failed" ? `failed: ${error}` : "was interrupted"}. Only vehicles that had left are counted.`,
  ];
}
