import { TOLERANCE } from "../base/time.js";
import type { ContactRow, VehicleRow } from "../results/rows.js";

/** A vehicle's row, with what its links add to it. */
export interface Observation extends VehicleRow {
  /** Vehicles that it passed or was passed by, under the `approach` window. */
  passes: number;
  /** Its links with vehicles of its own direction and with oncoming ones, and the packets that they brought. */
  alongside: { links: number; packets: number };
  oncoming: { links: number; packets: number };
}

export function observe(vehicles: readonly VehicleRow[], contacts: readonly ContactRow[]): Observation[] {
  const none = (): Observation["alongside"] => ({ links: 0, packets: 0 });
  const observations = new Map(
    vehicles.map((row) => [row.id, { ...row, passes: 0, alongside: none(), oncoming: none() }]),
  );
  for (const { a, b, close, aToB, bToA } of contacts) {
    const one = observations.get(a);
    const other = observations.get(b);
    if (!one || !other) continue;
    // A link that neither vehicle ended by leaving the road ended as they passed.
    const passed = close < Math.min(one.leave, other.leave) - TOLERANCE;
    const side = one.velocity * other.velocity > 0 ? "alongside" : "oncoming";
    for (const [observation, packets] of [
      [one, bToA],
      [other, aToB],
    ] as const) {
      observation.passes += Number(passed);
      observation[side].links++;
      observation[side].packets += packets;
    }
  }
  return [...observations.values()];
}
