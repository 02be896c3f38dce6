import { isMessageMeasure } from "./message-measures.js";
import { REPEATED } from "./request-measures.js";

/** What a study counts one by one. */
export type StudyKind = "vehicles" | "messages" | "requests";

/** The kind of a sweep, from its further measures. Figures by vehicle say little in one of messages or of requests. */
export function studyKindOf(extras: readonly { name: string }[] = []): StudyKind {
  if (extras.some(({ name }) => name === REPEATED.name)) return "requests";
  const hasDownloads = extras.some(({ name }) => name === "downloads.decoded");
  return extras.some(isMessageMeasure) && !hasDownloads ? "messages" : "vehicles";
}

export const countsVehicles = (extras?: readonly { name: string }[]): boolean => studyKindOf(extras) === "vehicles";
