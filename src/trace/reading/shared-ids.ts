// An id that stands in several files of a trace is one node, unless the files show that each numbers its own.
import { shown } from "../../table/source.js";
import { ReadAgain, type Reading } from "./reading.js";

export const PER_FILE_ADVICE = "If each file numbers its own nodes, set traffic.trace.ids to per-file";

/** Whether these two lines are of different files, and the user has not said what their ids mean. */
export function mayBeTwoNodes(reading: Reading, one: number, other: number): boolean {
  return reading.many && reading.options.ids === undefined && reading.fileAt(one) !== reading.fileAt(other);
}

/** For two files that start a node at one time in two places, which no one node can do. */
export function readAgainPerFile(reading: Reading, node: number): ReadAgain {
  return new ReadAgain({ clashingId: reading.nodes[node].id });
}

export function inBothFiles(reading: Reading, node: number, one: number, other: number): string {
  const names = [one, other].map((line) => reading.fileAt(line).name).sort();
  return `${shown(reading.nodes[node].id)} is in both ${names.join(" and ")} over the same times`;
}
