import { Packr } from "msgpackr";
import { LIMITS } from "../limits.js";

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

/** Throws unless MessagePack carries `value` unchanged. msgpackr would silently turn a Set into a list, and so on. */
export function assertPlain(value: unknown, depth = 0): void {
  if (value === null || value instanceof Uint8Array || !["object", "function", "symbol"].includes(typeof value)) return;
  if (depth === LIMITS.nesting) throw new TypeError(`a message may be nested ${LIMITS.nesting} deep at most`);
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (kind !== "Object" && kind !== "Array") {
    throw new TypeError(
      `a message cannot hold a ${kind}. Use numbers, text, booleans, null, Uint8Array, arrays and plain objects`,
    );
  }
  for (const inner of Array.isArray(value) ? value : Object.values(value as object)) assertPlain(inner, depth + 1);
}
