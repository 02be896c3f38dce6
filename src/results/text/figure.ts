import { count } from "../../base/numbers.js";

/** One of a run's headline figures, as the terminal and the report both show it. */
export interface Figure {
  title: string;
  value: string;
  detail: string;
  /** What stands between the value and the detail, where they share a line. Default: a colon. */
  joint?: string;
  /** Further lines. Each has a heading, which may be empty. */
  more?: [heading: string, text: string][];
  /** What its term means, in a sentence. */
  meaning: string;
}

/** The rows of a table with two columns. */
export function figureRows({ title, value, joint = ": ", detail, more = [] }: Figure): string[][] {
  return [[title, value + joint + detail], ...more];
}

/** A phrase to follow a count of what was decoded or delivered. */
export function verificationText(done: number, verified: number, payloads: boolean): string {
  if (!payloads) return "; without payloads, so nothing was verified";
  return done === 0 ? "" : `, ${verified === done ? "all" : count(verified)} verified by SHA-256`;
}
