import { count } from "../../base/numbers.js";

/** One of a run's headline figures, as the terminal and the report both show it. */
export interface Figure {
  title: string;
  value: string;
  detail: string;
}

/** A phrase to follow a count of what was decoded or delivered. */
export function verificationText(done: number, verified: number, payloads: boolean): string {
  if (!payloads) return "; without payloads, so nothing was verified";
  return done === 0 ? "" : `, ${verified === done ? "all" : count(verified)} verified by SHA-256`;
}
