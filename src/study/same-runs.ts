// Replications say how sure a figure is only if they differ. On a fixed trace, with nothing drawn, they are all one run.
import { createHash } from "node:crypto";
import type { Summary } from "../results/summary.js";

/** Each measure of each file asks about the same summaries, which may be large. */
const digests = new WeakMap<Summary, string>();

/** Of all but the seed, and the content's bytes, which are drawn from it. */
function digestOf(summary: Summary): string {
  let digest = digests.get(summary);
  if (digest === undefined) {
    const results = JSON.stringify({ ...summary, seed: 0 }, (key, value) =>
      key === "sha256" && typeof value === "string" ? "" : value,
    );
    digest = createHash("sha256").update(results).digest("hex");
    digests.set(summary, digest);
  }
  return digest;
}

/** Whether there are several replications, and every one gave the same results. */
export function areOneRun(summaries: readonly Summary[]): boolean {
  return summaries.length > 1 && summaries.every((summary) => digestOf(summary) === digestOf(summaries[0]));
}
