import type { FileLayout } from "./code.js";
import { codeOf } from "./codes.js";
import type { Decoder } from "./decoder.js";
import { DenseDecoder } from "./dense-decoder.js";
import { PeelingDecoder } from "./peeling-decoder.js";
import { SparseDecoder } from "./sparse-decoder.js";
import { Form } from "./vector.js";

/** The sparse decoder starts afresh at every call, so for a caller that asks often it pays only at a larger K. */
const MOST_DENSE_BLOCKS = { seldom: 1024, often: 16_384 };

/** The choice between the dense and the sparse decoder changes the speed, and no result. Unless it `solves`, it finds only ranks. */
export function decoderFor(file: FileLayout, asked: "seldom" | "often", solves = true): Decoder {
  const { code, blocks } = file;
  if (codeOf(code).form === Form.bitmap) return new DenseDecoder(file);
  const byRank = blocks > MOST_DENSE_BLOCKS[asked] ? new SparseDecoder(file) : new DenseDecoder(file);
  return solves && "decoder" in code && code.decoder === "peeling" ? new PeelingDecoder(file, byRank) : byRank;
}
