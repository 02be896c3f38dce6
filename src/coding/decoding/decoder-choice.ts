import type { FileLayout } from "../code.js";
import { codeOf } from "../codes.js";
import { isDivided } from "../generations.js";
import { Form } from "../vector.js";
import type { Decoder } from "./decoder.js";
import { Decoder256 } from "./decoder256.js";
import { DenseDecoder } from "./dense-decoder.js";
import { GenerationDecoder, type Solved } from "./generation-decoder.js";
import { PeelingDecoder } from "./peeling-decoder.js";
import { SparseDecoder } from "./sparse-decoder.js";

/** The sparse decoder starts afresh at every call, so for a caller that asks often it pays only at a larger K. */
const MOST_DENSE_BLOCKS = { seldom: 1024, often: 16_384 };

function solvedAlone(): Solved {
  const generations: Uint8Array[] = [];
  return {
    set(generation, bytes) {
      generations[generation] = bytes.slice();
    },
    get: (generation) => generations[generation],
  };
}

/**
 * The choice between the dense and the sparse decoder changes the speed, and no result. Unless it `solves`, it finds
 * only ranks. `solved` takes the generations of a file that has several.
 */
export function decoderFor(file: FileLayout, asked: "seldom" | "often", solves = true, solved?: Solved): Decoder {
  const { code, blocks } = file;
  if (isDivided(file)) {
    const place = solves ? (solved ?? solvedAlone()) : undefined;
    return new GenerationDecoder(file, (generation) => decoderFor(generation, "often", solves), place);
  }
  if (code.field === 256) return new Decoder256(file);
  if (codeOf(code).form === Form.bitmap) return new DenseDecoder(file);
  const byRank = blocks > MOST_DENSE_BLOCKS[asked] ? new SparseDecoder(file) : new DenseDecoder(file);
  return solves && "decoder" in code && code.decoder === "peeling" ? new PeelingDecoder(file, byRank) : byRank;
}
