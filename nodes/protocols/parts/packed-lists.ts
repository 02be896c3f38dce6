// Long lists in a control message. As one text or one run of bytes they are much quicker to send than item by item.

/** No id or group has a line break in it. */
export const joinNames = (names: Iterable<string>): string => [...names].join("\n");

export const splitNames = (text: string): string[] => (text === "" ? [] : text.split("\n"));

export const packNumbers = (numbers: Iterable<number>): Uint8Array =>
  new Uint8Array(new Float64Array([...numbers]).buffer);

export const unpackNumbers = (bytes: Uint8Array): Float64Array => new Float64Array(new Uint8Array(bytes).buffer);
