// What hosts and a medium tell each other in every step, as little-endian doubles, one after another.
import type { FrameKind, FrameRequest, Outcome } from "../radio/air/frames.js";

const Tag = { sent: 0, done: 1, closed: 2 } as const;

class Writer {
  static #view = new DataView(new ArrayBuffer(2 ** 16));
  #end = 0;

  get bytes(): Uint8Array {
    return new Uint8Array(Writer.#view.buffer.slice(0, this.#end));
  }

  add(value: number): this {
    if (this.#end === Writer.#view.byteLength) this.#grow();
    Writer.#view.setFloat64(this.#end, value, true);
    this.#end += 8;
    return this;
  }

  #grow(): void {
    const bytes = new Uint8Array(2 * this.#end);
    bytes.set(this.bytes);
    Writer.#view = new DataView(bytes.buffer);
  }
}

class Reader {
  readonly #view: DataView;
  #at = 0;

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.#view = new DataView(buffer, byteOffset, length);
  }

  get hasMore(): boolean {
    return this.#at < this.#view.byteLength;
  }

  number(): number {
    this.#at += 8;
    return this.#view.getFloat64(this.#at - 8, true);
  }

  /** V8 keeps a small whole number unboxed only if it is told that it is one. */
  whole(): number {
    const value = this.number();
    return (value | 0) === value ? value | 0 : value;
  }
}

export function flatRequests(requests: readonly FrameRequest[]): Uint8Array {
  const out = new Writer();
  for (const request of requests) for (let field = 0; field < request.length; field++) out.add(Number(request[field]));
  return out.bytes;
}

export function requestsOf(bytes: Uint8Array): FrameRequest[] {
  const requests: FrameRequest[] = [];
  for (const from = new Reader(bytes); from.hasMore; ) {
    requests.push([
      from.whole(),
      from.whole(),
      from.whole() as FrameKind,
      from.whole(),
      from.whole(),
      from.number(),
      from.number() === 1,
      from.number() === 1,
    ]);
  }
  return requests;
}

export function flatOutcomes(outcomes: readonly Outcome[]): Uint8Array {
  const out = new Writer();
  for (const outcome of outcomes) {
    if (outcome[0] === "sent") {
      out.add(Tag.sent).add(outcome[1]).add(outcome[2]).add(outcome[3]).add(outcome[4]).add(outcome[5]);
      out.add(outcome[6].length);
      for (const link of outcome[6]) out.add(link);
    } else if (outcome[0] === "done") {
      out.add(Tag.done).add(outcome[1]).add(outcome[2]).add(outcome[3]).add(Number(outcome[4]));
    } else {
      const { attempts, collisions, faded, peerAttempts, peerCollisions, peerFaded, busy } = outcome[3];
      out.add(Tag.closed).add(outcome[1]).add(outcome[2]).add(attempts).add(collisions).add(faded);
      out.add(peerAttempts).add(peerCollisions).add(peerFaded).add(busy);
    }
  }
  return out.bytes;
}

export function outcomesOf(bytes: Uint8Array): Outcome[] {
  const outcomes: Outcome[] = [];
  for (const from = new Reader(bytes); from.hasMore; ) {
    const tag = from.number();
    if (tag === Tag.sent) {
      const reached: number[] = [];
      outcomes.push(["sent", from.whole(), from.whole(), from.number(), from.whole(), from.whole(), reached]);
      for (let left = from.whole(); left > 0; left--) reached.push(from.whole());
    } else if (tag === Tag.done) {
      outcomes.push(["done", from.whole(), from.whole(), from.number(), from.number() === 1]);
    } else {
      outcomes.push([
        "closed",
        from.whole(),
        from.whole(),
        {
          attempts: from.whole(),
          collisions: from.whole(),
          faded: from.whole(),
          peerAttempts: from.whole(),
          peerCollisions: from.whole(),
          peerFaded: from.whole(),
          busy: from.number(),
        },
      ]);
    }
  }
  return outcomes;
}
