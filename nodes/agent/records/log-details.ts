// What a protocol gives to node.log, as JSON. JSON alone would write a Map, a Set or an Error as {}, and NaN as null.

function fromMap(map: Map<unknown, unknown>): object {
  const keyed = [...map.keys()].every((key) => typeof key === "string" || typeof key === "number");
  const object = keyed ? Object.fromEntries(map) : {};
  return Object.keys(object).length === map.size ? object : [...map];
}

function asJson(_: string, value: unknown): unknown {
  if (typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value))) return String(value);
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  if (value instanceof Map) return fromMap(value);
  if (value instanceof ArrayBuffer) return [...new Uint8Array(value)];
  if (value instanceof DataView) return [...new Uint8Array(value.buffer, value.byteOffset, value.byteLength)];
  if (value instanceof Error) return { ...value, name: value.name, message: value.message };
  if (Symbol.iterator in value && Symbol.toStringTag in value) return [...(value as Iterable<unknown>)];
  const opaque = [RegExp, WeakMap, WeakSet, WeakRef, Promise].some((kind) => value instanceof kind);
  return opaque ? String(value) : value;
}

/** A copy, since the entry is written later and the protocol may change its object meanwhile. */
export function logDetails(details: unknown): unknown {
  const text = JSON.stringify(details, asJson);
  return text === undefined ? undefined : JSON.parse(text);
}
