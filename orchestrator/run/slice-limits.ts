// How much of a run one schedule covers.
import { MAIN_RADIO } from "../../src/content/role.js";
import type { Settings } from "../../src/wire/messages.js";
import type { Processes } from "./placement.js";
import { PACKET_BOOKKEEPING } from "./resource-needs.js";
import type { SliceLimits } from "./time-slices.js";

const SECONDS_A_SCHEDULE = 400;
/** With a process a node, short schedules keep each process's life close to its node's time on the road. */
const SECONDS_A_SHORT_SCHEDULE = 4;
/** Each host's share of a slice's packets. A schedule has a fixed cost, so more hosts get longer slices. */
const BYTES_A_SCHEDULE = 16 * 2 ** 20;
/** One host may have to send them all, if it has the only busy infostation. */
const MOST_BYTES_A_SLICE = 64 * 2 ** 20;
/** A run with very many open links needs much memory in any case, and short slices would cost it most of its time. */
const MOST_BYTES_IN_A_CROWD = 2 ** 30;
/** Each host's share of a slice's new links. Few enough that a short one is gone while it is still young garbage. */
const LINKS_A_SCHEDULE = 512;

export function sliceLimits(settings: Settings, processes: Processes, isLockstep: boolean): SliceLimits {
  const { step, radios, files, payloads } = settings;
  const { hasMedium, hasTurns, packetRate, packetSize } = radios[MAIN_RADIO];
  const hosts = processes === "per-node" ? 1 : processes;
  // Where there is a medium, what links could carry says little of what they will. Short schedules are the limit there.
  const isShort = processes === "per-node" || hasMedium;
  const bytes = Math.min(BYTES_A_SCHEDULE * hosts, MOST_BYTES_A_SLICE);
  const bytesASlot = packetSize - (payloads ? 0 : files[0].blockSize) + PACKET_BOOKKEEPING;
  return {
    steps: Math.ceil((isShort ? SECONDS_A_SHORT_SCHEDULE : SECONDS_A_SCHEDULE) / step),
    slots: bytes / bytesASlot,
    mostSlots: MOST_BYTES_IN_A_CROWD / bytesASlot,
    links: LINKS_A_SCHEDULE * hosts,
    // Nor does it say much where whole messages are sent, each of which stands for many slots.
    slotRate: hasMedium || (settings.wholeMessages && settings.onlyMessages && hasTurns) ? 0 : packetRate,
    isLockstep,
  };
}
