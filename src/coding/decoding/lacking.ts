// Which plain blocks would complete a file.
import type { FileLayout } from "../code.js";
import { firstBlockOf, generationCount, generationOf } from "../generations.js";
import { blocksOf, type Coded, Form, uncodedBlock } from "../vector.js";
import { decoderFor } from "./decoder-choice.js";

function unitVector(block: number): Coded {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(block);
  return { form: Form.block, bytes };
}

/** Each block that is innovative after the packets and the blocks before it. There are K less the rank of them. */
function lackingByRank(generation: FileLayout, packets: readonly Coded[], all: readonly number[]): number[] {
  const decoder = decoderFor({ ...generation, size: 0, blockSize: 0 }, "often", false);
  decoder.add(packets);
  const verdicts = decoder.complete ? [] : decoder.add(all.map(unitVector));
  decoder.release();
  return all.filter((block) => verdicts[block]);
}

/** A peeling decoder may need more than full rank. These are the blocks that it has not found when their turn comes. */
function lackingByPeeling(packets: readonly Coded[], all: readonly number[]): number[] {
  const unknowns = packets.map((packet) => new Set(blocksOf(packet, all.length)));
  const holders = all.map((): Set<number>[] => []);
  for (const unknown of unknowns) for (const block of unknown) holders[block].push(unknown);
  const found = new Set<number>();
  const learn = (first: number): void => {
    const pending = [first];
    for (const block of pending) {
      if (found.has(block)) continue;
      found.add(block);
      for (const unknown of holders[block]) if (unknown.delete(block) && unknown.size === 1) pending.push(...unknown);
    }
  };
  for (const unknown of unknowns) if (unknown.size === 1) learn([...unknown][0]);
  const lacking: number[] = [];
  for (const block of all) {
    if (found.has(block)) continue;
    lacking.push(block);
    learn(block);
  }
  return lacking;
}

function lackingIn(generation: FileLayout, packets: readonly Coded[]): number[] {
  const { blocks, code } = generation;
  const all = Array.from({ length: blocks }, (_, block) => block);
  const plain = new Set(packets.map(uncodedBlock));
  if (!plain.has(undefined)) return all.filter((block) => !plain.has(block));
  if ("decoder" in code && code.decoder === "peeling") return lackingByPeeling(packets, all);
  return packets.length === blocks ? [] : lackingByRank(generation, packets, all);
}

/** `packets` are the innovative ones that a node has. The blocks come in order, and are counted from the file's start. */
export function lackingBlocks(file: FileLayout, packets: readonly Coded[]): number[] {
  const byGeneration = Array.from({ length: generationCount(file) }, (): Coded[] => []);
  for (const packet of packets) byGeneration[packet.generation ?? 0].push(packet);
  return byGeneration.flatMap((own, generation) =>
    lackingIn(generationOf(file, generation), own).map((block) => firstBlockOf(file, generation) + block),
  );
}
