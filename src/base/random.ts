import { createHash } from "node:crypto";
import seedrandom from "seedrandom";

export interface Random {
  /** Uniform on (0, 1), with 53 random bits. */
  double(): number;
  int32(): number;
}

/**
 * The stream for one purpose of one node. Streams are independent, so drawing from one never shifts another.
 * The generator must not be linear over GF(2), as xorshift is: its vectors would span only a small subspace.
 */
export function randomStream(seed: number, purpose: string, node = ""): Random {
  const hash = createHash("sha256").update(JSON.stringify([seed, purpose, node]));
  return seedrandom.tychei(hash.digest("hex"));
}

/** Fills `bytes` with the same values on a machine of either byte order. */
export function fillRandomly(bytes: Uint8Array, random: Random): void {
  for (let at = 0; at < bytes.length; at += 4) {
    // Writes past the end of a typed array are ignored.
    const word = random.int32();
    bytes[at] = word;
    bytes[at + 1] = word >> 8;
    bytes[at + 2] = word >> 16;
    bytes[at + 3] = word >> 24;
  }
}
