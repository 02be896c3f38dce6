import { createHash } from "node:crypto";
import { RunError } from "../../base/errors.js";
import { seededContent } from "../../base/random.js";
import type { NodePlan } from "../../mobility/mobility.js";
import type { NodeReport, Settings } from "../../wire/messages.js";

/** Throws if a node has decoded a wrong file. It fills in the digests of the files that are made only when needed. */
export function verifyDownloads({ seed, files }: Settings, plan: NodePlan, report: NodeReport): void {
  for (const { file, download } of report.holdings) {
    if (!download?.sha256) continue;
    const description = files[file];
    const { id, size, label } = description;
    description.sha256 ||= createHash("sha256")
      .update(seededContent(seed, id, size))
      .digest("hex");
    if (download.sha256 === description.sha256) continue;
    const name = label === null ? "" : ` for "${label}"`;
    throw new RunError(
      `${plan.id} decoded a wrong file${name} at ${download.decodedAt} s: its SHA-256 is ${download.sha256}`,
    );
  }
}
