import type { FileLayout } from "../code.js";
import { firstBlockOf, generationCount, generationOf } from "../generations.js";
import { heap, scratch } from "../runtime/kernel.js";
import type { Coded } from "../vector.js";
import type { Decoder } from "./decoder.js";

/** Where solved generations go. The bytes that it is given, and those that it gives, may lie in the kernel's memory. */
export interface Solved {
  set(generation: number, bytes: Uint8Array): void;
  get(generation: number): Uint8Array;
}

const NO_BYTES = new Uint8Array(0);

/** A decoder for each generation, which is solved and freed, with its packets, as soon as it is complete. */
export class GenerationDecoder implements Decoder {
  rank = 0;
  readonly #file: FileLayout;
  readonly #decoderFor: (generation: FileLayout) => Decoder;
  readonly #solved: Solved | undefined;
  /** A generation's entry is null once that generation is complete. */
  readonly #decoders = new Map<number, Decoder | null>();
  #missing: number;

  /** If nothing takes the solved generations, the decoder tracks ranks and solves for no payload. */
  constructor(file: FileLayout, decoderFor: (generation: FileLayout) => Decoder, solved: Solved | undefined) {
    this.#file = file;
    this.#decoderFor = decoderFor;
    this.#solved = solved;
    this.#missing = generationCount(file);
  }

  get complete(): boolean {
    return this.#missing === 0;
  }

  add(packets: readonly Coded[]): boolean[] {
    const places = new Map<number, number[]>();
    for (let place = 0; place < packets.length; place++) {
      const { generation = 0 } = packets[place];
      if (this.#decoders.get(generation) !== null && !places.get(generation)?.push(place))
        places.set(generation, [place]);
    }
    const innovative = packets.map(() => false);
    let taken = 0;
    for (const [generation, own] of places) {
      const verdicts = this.#addTo(
        generation,
        own.map((place) => packets[place]),
      );
      for (let index = 0; index < verdicts.length; index++) innovative[own[index]] = verdicts[index];
      taken = Math.max(taken, own[verdicts.length - 1] + 1);
    }
    return this.complete ? innovative.slice(0, taken) : innovative;
  }

  solve(): Uint8Array {
    const file = this.#file;
    const [start] = scratch(file.size);
    for (const generation of this.#decoders.keys()) {
      const bytes = (this.#solved as Solved).get(generation);
      heap().set(bytes, start + firstBlockOf(file, generation) * file.blockSize);
    }
    return heap().subarray(start, start + file.size);
  }

  release(): void {
    for (const decoder of this.#decoders.values()) decoder?.release();
    this.#decoders.clear();
  }

  #addTo(generation: number, packets: readonly Coded[]): boolean[] {
    const decoder = this.#decoders.get(generation) ?? this.#decoderFor(generationOf(this.#file, generation));
    this.rank -= decoder.rank;
    const verdicts = decoder.add(packets);
    this.rank += decoder.rank;
    this.#decoders.set(generation, decoder.complete ? null : decoder);
    if (!decoder.complete) return verdicts;
    this.#missing--;
    this.#solved?.set(generation, this.#file.size > 0 ? decoder.solve() : NO_BYTES);
    decoder.release();
    return verdicts;
  }
}
