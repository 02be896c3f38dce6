// Which downloads the results cover. Hosts and the orchestrator must agree on that, since caches count only those.
import type { Trip } from "../mobility/mobility.js";
import type { Settings } from "./messages.js";

export function isMeasuredRequest({ measureFrom }: Settings, trip: Trip | undefined, time: number): boolean {
  return trip?.measured === true && time >= (measureFrom ?? -Infinity);
}

/** For a file that a vehicle wants from the start, or merely carries. With `measure.from`, the two must meet no earlier. */
export function isMeasuredWant(settings: Settings, trip: Trip | undefined, file: number): boolean {
  return isMeasuredRequest(settings, trip, Math.max(trip?.enter ?? -Infinity, settings.files[file].at));
}
