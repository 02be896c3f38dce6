import type { CodeDefinition } from "./code.js";
import { Form, vectorSize } from "./vector.js";

/** Each block is in a packet with probability one half. */
export const uniform: CodeDefinition = {
  title: "uniform",
  form: Form.bitmap,
  vectors(_, blocks, random) {
    const size = vectorSize(Form.bitmap, blocks);
    const lastByte = 0xff >> (8 * size - blocks);
    return (memory, at) => {
      for (let word = at; word < at + size; word += 4) memory.setInt32(word, random.int32(), true);
      memory.setUint8(at + size - 1, memory.getUint8(at + size - 1) & lastByte);
    };
  },
};

/** Each block's factor is any of the 256 bytes. */
export const uniform256: CodeDefinition = {
  title: "GF(256)",
  form: Form.factors,
  vectors: (_, blocks, random) => (memory, at) => {
    for (let word = at; word < at + blocks; word += 4) memory.setInt32(word, random.int32(), true);
  },
};
