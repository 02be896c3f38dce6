// Encoding and decoding alone, with 1 KiB blocks, beside M4RI and raptorq. Every time is the best of five.
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { meanOf } from "../src/base/arithmetic.js";
import { randomStream } from "../src/base/random.js";
import { type Code, LT_DEFAULTS } from "../src/coding/code.js";
import { decoderFor } from "../src/coding/decoding/decoder-choice.js";
import { Encoder } from "../src/coding/encoding/encoder.js";
import { SourceBlocks } from "../src/coding/encoding/source-blocks.js";
import type { Coded } from "../src/coding/vector.js";
import { buildPeer } from "./native-peers.js";
import { milliseconds, type Row } from "./row.js";

const BLOCK = 1024;
const LT_BLOCKS = 10_000;

interface Trial {
  encode: number;
  decode: number;
  extra: number;
}

function trials(blocks: number, code: Code, count: number): Trial[] {
  const file = { size: blocks * BLOCK, blockSize: BLOCK, blocks, code };
  const content = randomBytes(file.size);
  const encoder = new Encoder(file, new SourceBlocks(file, content), randomStream(1, "bench"));
  const take = (packets: number): Coded[] => Array.from({ length: packets }, () => encoder.next());
  return Array.from({ length: count }, () => {
    // The encoder works in batches, so the time for K packets is taken over enough of them to even that out.
    const packets: Coded[][] = [];
    const encode = milliseconds(() => packets.push(take(4 * Math.max(blocks, 2048)))) * (blocks / packets[0].length);
    const decoder = decoderFor(file, "seldom");
    let used = 0;
    let solved: Uint8Array = new Uint8Array(0);
    const decode = milliseconds(() => {
      used = decoder.add(packets[0]).length;
      solved = decoder.solve();
    });
    if (!content.equals(solved)) throw new Error("twohop decoded a wrong file");
    decoder.release();
    return { encode, decode, extra: used / blocks - 1 };
  });
}

const best = (times: readonly number[]): number => Math.min(...times.slice(-5));

export function denseRows(folder: string): Row[] {
  const m4ri = buildPeer("M4RI", folder);
  return [1024, 4096].flatMap((blocks) => {
    const ours = trials(blocks, { name: "uniform" }, 8);
    const theirs = typeof m4ri === "string" ? undefined : m4ri(String(blocks));
    return (["decode", "encode"] as const).map((work): Row => {
      const own = best(ours.map((trial) => trial[work]));
      const peer = theirs?.[work === "decode" ? "solveMs" : "encodeMs"];
      const detail = `${own.toFixed(1)} ms; ${peer === undefined ? m4ri : `M4RI ${peer.toFixed(1)} ms`}`;
      return {
        work: `uniform, K = ${blocks}: ${work}`,
        detail,
        value: peer && own / peer,
        unit: "x M4RI's time",
        target: { atMost: 1.5 },
      };
    });
  });
}

/** Milliseconds to decode from repair packets alone, as a vehicle would; undefined if the package is missing. */
async function raptorqDecode(): Promise<number | undefined> {
  let path: string;
  try {
    path = createRequire(import.meta.url).resolve("raptorq/raptorq.js");
  } catch {
    return undefined;
  }
  // The package is an ES module that does not say so.
  const raptorq: typeof import("raptorq") = await import(`data:text/javascript;base64,${readFileSync(path, "base64")}`);
  raptorq.initSync(readFileSync(path.replace(/\.js$/, "_bg.wasm")));
  const content = randomBytes(LT_BLOCKS * BLOCK);
  const packets = raptorq.Encoder.with_defaults(content, BLOCK)
    .encode(LT_BLOCKS + 20)
    .slice(-LT_BLOCKS - 20);
  const decode = (): void => {
    const decoder = raptorq.Decoder.with_defaults(BigInt(content.length), BLOCK);
    let solved: Uint8Array | undefined;
    for (const packet of packets) solved ??= decoder.decode(packet);
    decoder.free();
    if (!solved || !content.equals(solved)) throw new Error("raptorq did not decode the file");
  };
  return best(Array.from({ length: 5 }, () => milliseconds(decode)));
}

export async function ltRows(): Promise<Row[]> {
  const ours = trials(LT_BLOCKS, LT_DEFAULTS, 30);
  const own = best(ours.map(({ decode }) => decode));
  const peer = await raptorqDecode();
  const extras = ours.map(({ extra }) => 100 * extra);
  return [
    {
      work: `LT, K = ${LT_BLOCKS}: decode`,
      detail: `${own.toFixed(0)} ms; ${peer === undefined ? "raptorq is missing: npm install" : `raptorq ${peer.toFixed(0)} ms`}`,
      value: peer && peer / own,
      unit: "x as fast",
      target: { atLeast: 5 },
    },
    {
      work: `LT, K = ${LT_BLOCKS}: extra packets`,
      detail: `mean of ${ours.length} decodes; at worst ${Math.max(...extras).toFixed(2)}%`,
      value: meanOf(extras, (extra) => extra),
      unit: "%",
      target: { atMost: 2 },
    },
  ];
}
