// A program's control messages pass from its reply into another copy's request as the very bytes that it wrote.
import { isDeepStrictEqual } from "node:util";
import { Verbatim } from "../radio/control-message.js";
import { replyUnpackr } from "./replies.js";

/** Cuts the map or the array at the start of `bytes` into its entries. A map's are its keys and values in turn. */
function entriesOf(bytes: Uint8Array): { value: unknown; bytes: Uint8Array }[] {
  const body = bytes.subarray(bytes[0] < 0xa0 ? 1 : bytes[0] % 2 === 0 ? 3 : 5);
  const entries: { value: unknown; bytes: Uint8Array }[] = [];
  replyUnpackr.unpackMultiple(body, (value, start, end) => {
    entries.push({ value, bytes: body.subarray(start, end) });
  });
  return entries;
}

function valueUnder(key: string, map: Uint8Array): { value: unknown; bytes: Uint8Array } {
  const entries = entriesOf(map);
  return entries[entries.findLastIndex(({ value }, index) => index % 2 === 0 && value === key) + 1];
}

/** `messages` are those of `reply`, as they were decoded. */
export function verbatimMessages(reply: Uint8Array, messages: readonly unknown[]): unknown[] {
  if (messages.length === 0) return [];
  try {
    const written = entriesOf(valueUnder("messages", reply).bytes).map(({ bytes }) => valueUnder("message", bytes));
    return messages.map((message, index) =>
      isDeepStrictEqual(written[index].value, message) ? new Verbatim(written[index].bytes, message) : message,
    );
  } catch {
    // A reply in msgpackr's own dialect cannot be cut up. It is from JavaScript, so decoding it changed nothing.
    return [...messages];
  }
}
