// A file's generations: runs of blocks that are each coded as a file of their own. The last may be short.
import type { FileLayout } from "./code.js";

/** Above the number of any generation, so that one number can stand for a file and a generation. */
export const GENERATIONS_A_FILE = 2 ** 16;

export const isDivided = ({ blocks, code }: FileLayout): boolean => (code.generation ?? blocks) < blocks;

export const generationCount = ({ blocks, code }: FileLayout): number =>
  Math.ceil(blocks / (code.generation ?? blocks));

export const firstBlockOf = ({ code }: FileLayout, generation: number): number => generation * (code.generation ?? 0);

export const generationOfBlock = ({ blocks, code }: FileLayout, block: number): number =>
  Math.floor(block / (code.generation ?? blocks));

export function generationOf(file: FileLayout, generation: number): FileLayout {
  if (!isDivided(file)) return file;
  const { blockSize, code } = file;
  const first = firstBlockOf(file, generation);
  const blocks = Math.min(code.generation as number, file.blocks - first);
  return { size: Math.min(blocks * blockSize, file.size - first * blockSize), blockSize, blocks, code };
}
