// The checks that every run makes on its own counts. One that fails has found a fault in twohop, not in the scenario.
import { RunError } from "../../base/errors.js";
import { endOfStep, stepAt, TOLERANCE } from "../../base/time.js";
import type { AirInterface } from "../../radio/air/air-interface.js";
import { CHANNELS } from "../../radio/channels.js";
import type { Grant, LinkReport } from "../../wire/messages.js";

export function internalError(finding: string): RunError {
  return new RunError(
    `internal error: ${finding}. The results cannot be trusted. Please report this, with the scenario`,
  );
}

/** Throws unless each direction of a link accounts for all its packets, and stayed within the link's capacity. */
export function checkLink(
  air: AirInterface,
  grant: Grant,
  reports: readonly [LinkReport, LinkReport],
  step: number,
): void {
  const close = air.roundsToStep ? endOfStep(stepAt(grant.close, step), step) : grant.close;
  const capacity = CHANNELS[air.channel].capacity(air, close - grant.open + 4 * TOLERANCE, grant.slotRate);
  for (let side = 0; side < 2; side++) {
    const { offered, lost, unsent, packetBytes, messageBytes } = reports[side];
    const { received } = reports[1 - side];
    // The length of a lost packet is not kept, so it counts as the shortest.
    const bytes = packetBytes + messageBytes + lost * air.leastSize;
    const isBalanced = offered === received + lost + unsent && lost >= 0;
    if (isBalanced && bytes <= capacity) continue;
    const { id } = grant.ends[side];
    const where = `between ${grant.ends[0].id} and ${grant.ends[1].id}, from ${grant.open} s to ${grant.close} s`;
    throw internalError(
      isBalanced
        ? `the link ${where}, carried ${bytes} bytes from ${id}, and has room for ${Math.floor(capacity)}`
        : `packets went missing ${where}: of ${offered} from ${id}, ${received} were received, ${lost} lost and ${unsent} never sent`,
    );
  }
}

/** The path of the first number in `value` that is infinite or NaN, if there is one. */
export function firstNonFinite(value: unknown): string[] | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? undefined : [];
  if (typeof value !== "object" || value === null) return undefined;
  for (const [key, inner] of Object.entries(value)) {
    const path = firstNonFinite(inner);
    if (path) return [key, ...path];
  }
  return undefined;
}
