// GF(256) in generations, beside ISA-L; and a 64 MiB file in such generations, on a road.
import { randomBytes } from "node:crypto";
import { randomStream } from "../src/base/random.js";
import type { FileLayout } from "../src/coding/code.js";
import { decoderFor } from "../src/coding/decoding/decoder-choice.js";
import { batchesFor, Encoder } from "../src/coding/encoding/encoder.js";
import { SourceBlocks } from "../src/coding/encoding/source-blocks.js";
import { generationCount, generationOf } from "../src/coding/generations.js";
import type { Coded } from "../src/coding/vector.js";
import { buildPeer } from "./native-peers.js";
import { milliseconds, type Row } from "./row.js";
import { megabytes, timed } from "./timing.js";

const BLOCK = 1024;
const BLOCKS = 4096;
const ROUNDS = 10;
const TURNS = 3;

/** Megabytes a second, at best: to encode as an infostation does, and to find each verdict and solve. */
function speeds(generation: number): { encode: number; decode: number } {
  const file: FileLayout = {
    size: BLOCKS * BLOCK,
    blockSize: BLOCK,
    blocks: BLOCKS,
    code: { name: "uniform", field: 256, generation },
  };
  const content = randomBytes(file.size);
  const { address } = new SourceBlocks(file, content);
  const encoders = Array.from({ length: generationCount(file) }, (_, number) => {
    const source = { address: address + number * generation * BLOCK };
    return new Encoder(generationOf(file, number), source, randomStream(number, "bench"), batchesFor(file, 1, true));
  });
  const best = { encode: 0, decode: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const packets: Coded[] = [];
    const encoding = milliseconds(() => {
      for (let i = 0; i < 4 * BLOCKS; i++) encoders[i % encoders.length].next();
    });
    for (let i = 0; i < 2 * BLOCKS; i++)
      packets.push({ ...encoders[i % encoders.length].next(), generation: i % encoders.length });
    const decoder = decoderFor(file, "often");
    let solved: Uint8Array = new Uint8Array(0);
    const decoding = milliseconds(() => {
      for (let i = 0; !decoder.complete; i += 256) decoder.add(packets.slice(i, i + 256));
      solved = decoder.solve();
    });
    if (!content.equals(solved)) throw new Error("twohop decoded a wrong file");
    best.encode = Math.max(best.encode, (4 * file.size) / encoding / 1000);
    best.decode = Math.max(best.decode, file.size / decoding / 1000);
  }
  return best;
}

export function fieldRows(folder: string): Row[] {
  const isal = buildPeer("ISA-L", folder);
  const generations = [32, 64, 256];
  // Round by round, so that a slow spell of the machine cannot cover all of one size's turns.
  const rounds = Array.from({ length: TURNS }, () =>
    generations.map((generation) => ({
      ours: speeds(generation),
      theirs: typeof isal === "string" ? undefined : isal("speed", String(generation)),
    })),
  );
  return generations.flatMap((generation, place) => {
    const turns = rounds.map((round) => round[place]);
    return (["encode", "decode"] as const).map((work): Row => {
      const own = Math.max(...turns.map(({ ours }) => ours[work]));
      const peer = Math.max(...turns.map(({ theirs }) => theirs?.[work === "encode" ? "encode" : "multiply"] ?? 0));
      return {
        work: `GF(256), generations of ${generation}: ${work}`,
        detail: `${own.toFixed(0)} MB/s; ${peer === 0 ? isal : `ISA-L ${peer.toFixed(0)} MB/s`}`,
        value: peer === 0 ? undefined : own / peer,
        unit: "x ISA-L's speed",
        target: { atLeast: work === "encode" ? 0.4 : 0.25 },
      };
    });
  });
}

export function generationRows(folder: string): Row[] {
  const flags = ["--protocol", "network-coding", "--set", "content.code={field: 256, generation: 64}"];
  const { seconds, memory, summary } = timed(folder, ["movie", ...flags]);
  const { verified, measured } = summary.vehicles;
  if (verified === 0) throw new Error("no vehicle verified the movie");
  const detail = `${seconds.toFixed(0)} s, ${megabytes(memory)}; ${verified} of ${measured} vehicles verified`;
  return [
    { work: "64 MiB over GF(256), network-coding", detail, value: memory / 1e9, unit: "GB", target: { atMost: 8 } },
  ];
}
