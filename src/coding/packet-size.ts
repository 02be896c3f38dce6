import type { FileLayout } from "./code.js";
import { codeOf } from "./codes.js";
import { Form, vectorSize } from "./vector.js";

/** A packet's id, hops and form. */
export const HEADER_SIZE = 12;

export const headerSize = (_: FileLayout): number => HEADER_SIZE;

export function leastPacketSize(file: FileLayout): number {
  return Math.min(...Object.values(Form).map((form) => packetSize(file, form)));
}

/** Header, vector and payload, in bytes. By default, of a freshly encoded packet. */
export function packetSize(file: FileLayout, form: Form = codeOf(file.code).form): number {
  return HEADER_SIZE + vectorSize(form, file.blocks) + file.blockSize;
}
