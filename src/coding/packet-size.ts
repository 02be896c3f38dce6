import type { FileLayout } from "./code.js";
import { codeOf } from "./codes.js";
import { generationCount, generationOf } from "./generations.js";
import { Form, vectorSize } from "./vector.js";

/** A packet's id, hops and form. */
export const HEADER_SIZE = 12;

/** Two bytes more say which generation. */
export const headerSize = ({ code }: FileLayout): number => HEADER_SIZE + (code.generation === undefined ? 0 : 2);

export function leastPacketSize(file: FileLayout): number {
  const last = generationOf(file, generationCount(file) - 1);
  return Math.min(...Object.values(Form).map((form) => packetSize(last, form)));
}

/** Header, vector and payload, in bytes. By default, of a freshly encoded packet of a whole generation. */
export function packetSize(file: FileLayout, form: Form = codeOf(file.code).form): number {
  return headerSize(file) + vectorSize(form, generationOf(file, 0).blocks) + file.blockSize;
}
