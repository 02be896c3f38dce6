// A node's frames as pcapng, dressed as 802.11 data frames. wireshark/twohop.lua reads what follows their LLC header:
//   the capture's own:  simulated time (f64), bytes of vector (u32), bytes of payload (u32), file and generation (u16s)
//   as on the air:      id (f64), hops (u16), form (u16), vector, payload or message, the protocol's header

const IEEE_802_11 = 105;
/** The most of a frame that Wireshark takes. */
const SNAP_LENGTH = 2 ** 18;
/** LLC/SNAP with the EtherType that IEEE 802 sets aside for local experiments. */
const LLC = Buffer.from("aaaa0300000088b5", "hex");
const EVERYONE = Buffer.alloc(6, 0xff);
const COMMENT = 1;
const FLAGS = 2;
const RESOLUTION = 9;

interface Party {
  number: number;
  id: string;
}

export interface CapturedFrame {
  /** When it ended. */
  time: number;
  isOwn: boolean;
  isRetry: boolean;
  from: Party;
  /** Undefined for a broadcast. */
  to: Party | undefined;
  id: number;
  hops: number;
  form: number;
  file: number;
  generation: number;
  vectorBytes: number;
  /** The vector and payload, or a message. */
  bytes: Uint8Array;
  header: Uint8Array | undefined;
}

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32LE(value, 4 * index);
  return bytes;
}

const padded = (bytes: Uint8Array): Buffer => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)]);
const option = (code: number, value: Uint8Array): Buffer =>
  Buffer.concat([words(code + 65_536 * value.length), padded(value)]);

function block(type: number, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat([...parts, words(0)]);
  return Buffer.concat([words(type, body.length + 12), body, words(body.length + 12)]);
}

/** A locally administered address that ends in the node's number. */
function addressOf({ number }: Party): Buffer {
  const address = Buffer.of(2, 0, 0, 0, 0, 0);
  address.writeUInt32BE(number, 2);
  return address;
}

/** A timestamp cannot be negative, so a node that starts before time 0 has these whole seconds added to each. */
export const captureShift = (start: number): number => Math.max(0, Math.ceil(-start));

export function captureHead(id: string, shift: number): Buffer {
  const comment = `What ${id} sent and heard, at the simulated time${shift > 0 ? ` plus ${shift} s` : ""}`;
  return Buffer.concat([
    block(0x0a0d0d0a, words(0x1a2b3c4d, 1, 0xffffffff, 0xffffffff), option(COMMENT, Buffer.from(comment))),
    block(1, words(IEEE_802_11, SNAP_LENGTH), option(RESOLUTION, Buffer.of(9))),
  ]);
}

export function captureBlock(frame: CapturedFrame, shift: number): Buffer {
  const { time, from, to, vectorBytes, bytes, header = Buffer.alloc(0) } = frame;
  const own = Buffer.alloc(32);
  own.writeDoubleLE(time);
  own.writeUInt32LE(vectorBytes, 8);
  own.writeUInt32LE(bytes.length - vectorBytes, 12);
  own.writeUInt16LE(frame.file, 16);
  own.writeUInt16LE(frame.generation, 18);
  own.writeDoubleLE(frame.id, 20);
  own.writeUInt16LE(frame.hops, 28);
  own.writeUInt16LE(frame.form, 30);
  const control = Buffer.of(0x08, frame.isRetry ? 0x08 : 0, 0, 0);
  const addresses = [to ? addressOf(to) : EVERYONE, addressOf(from), EVERYONE];
  const whole = Buffer.concat([control, ...addresses, Buffer.alloc(2), LLC, own, bytes, header]);
  const kept = whole.subarray(0, SNAP_LENGTH);
  const seconds = Math.floor(time);
  const stamp = BigInt(seconds + shift) * 1_000_000_000n + BigInt(Math.round(1e9 * (time - seconds)));
  return block(
    6,
    words(0, Number(stamp >> 32n), Number(stamp & 0xffffffffn), kept.length, whole.length),
    padded(kept),
    option(COMMENT, Buffer.from(`${from.id} to ${to?.id ?? "all"}`)),
    option(FLAGS, words(frame.isOwn ? 2 : 1)),
  );
}
