// Which figures answer a run. The terminal, `inspect` and the report all take them from here.
import type { Summary } from "../summary.js";
import type { Figure } from "./figure.js";
import { fileFigures } from "./file-text.js";
import { messageFigures } from "./message-text.js";
import { byteFigures, hasRequests, requestFigures } from "./request-text.js";

export type RunKind = "file" | "catalogue" | "messages" | "requests";

/** A run that has both files and messages is one of files, and has the figures of its messages too. */
export function runKindOf(summary: Summary): RunKind {
  const { messages, files = [] } = summary;
  if (hasRequests(summary)) return "requests";
  if (messages && files.every(({ isMessage }) => isMessage)) return "messages";
  return files.length > 1 ? "catalogue" : "file";
}

export const isAboutFiles = (summary: Summary): boolean => ["file", "catalogue"].includes(runKindOf(summary));

export function runFigures(summary: Summary, onHighway: boolean): Figure[] {
  return [
    ...(isAboutFiles(summary) ? fileFigures(summary, onHighway) : []),
    ...requestFigures(summary),
    ...messageFigures(summary),
    ...byteFigures(summary),
  ];
}
