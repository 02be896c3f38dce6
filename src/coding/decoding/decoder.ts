import type { Ticket } from "../runtime/helper.js";
import type { Coded } from "../vector.js";

/** Tracks rank on the vectors alone, and solves for the payloads once. */
export interface Decoder {
  readonly rank: number;
  readonly complete: boolean;
  /** Takes packets in order, up to the one that completes the file, and says of each whether it was innovative. */
  add(packets: readonly Coded[]): boolean[];
  /** The file, once `complete`. The view lasts until the next call into this folder. */
  solve(): Uint8Array;
  /** Hands the solving to the helper, if that can take it now. The decoder and its packets are then no longer needed. */
  solveAside?(): Ticket | undefined;
  release(): void;
}
