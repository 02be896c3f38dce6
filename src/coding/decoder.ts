import type { FileLayout } from "./code.js";
import { DenseDecoder } from "./dense-decoder.js";
import { PeelingDecoder } from "./peeling-decoder.js";
import { SparseDecoder } from "./sparse-decoder.js";
import type { Coded } from "./vector.js";

/** Tracks rank on the vectors alone, and solves for the payloads once. */
export interface Decoder {
  readonly rank: number;
  readonly complete: boolean;
  /** Takes packets in order, up to the one that completes the file, and says of each whether it was innovative. */
  add(packets: readonly Coded[]): boolean[];
  /** The file, once `complete`. The view lasts until the next call into this folder. */
  solve(): Uint8Array;
  release(): void;
}

/** The sparse decoder starts afresh at every call, so for a caller that asks often it pays only at a larger K. */
const MOST_DENSE_BLOCKS = { seldom: 1024, often: 16_384 };

/** The choice between the dense and the sparse decoder changes the speed, and no result. */
export function decoderFor(file: FileLayout, asked: "seldom" | "often"): Decoder {
  const { code, blocks } = file;
  if (code.name === "uniform") return new DenseDecoder(file);
  const byRank = blocks > MOST_DENSE_BLOCKS[asked] ? new SparseDecoder(file) : new DenseDecoder(file);
  return code.decoder === "peeling" ? new PeelingDecoder(file, byRank) : byRank;
}
