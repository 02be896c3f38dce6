import { Packr } from "msgpackr";

/** Standard MessagePack, which any language reads: none of msgpackr's own extensions. */
const packr = new Packr({
  useRecords: false,
  encodeUndefinedAsNil: true,
  structuredClone: false,
  variableMapSize: true,
});

export function pack(value: unknown): Buffer {
  return packr.pack(value);
}

export function unpack<T>(bytes: Uint8Array): T {
  return packr.unpack(bytes);
}
