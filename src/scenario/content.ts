import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { fillRandomly, randomStream } from "../base/random.js";
import type { FileDescription, FileLayout } from "../coding/code.js";
import type { Content, Scenario } from "./scenario.js";

function layoutOf(size: number, { blockSize, code }: Content): FileLayout {
  return { size, blockSize, blocks: Math.ceil(size / blockSize), code };
}

/** How the content is cut into blocks, found without reading it. */
export function contentLayout(content: Content): FileLayout {
  return layoutOf("file" in content ? statSync(content.file).size : content.size, content);
}

export function loadContent({ content, seed }: Scenario): { file: FileDescription; bytes: Uint8Array } {
  const bytes = "file" in content ? readFileSync(content.file) : new Uint8Array(content.size);
  if ("size" in content) fillRandomly(bytes, randomStream(seed, "content"));
  const sha256 = createHash("sha256").update(bytes).digest("hex");
  return { file: { ...layoutOf(bytes.length, content), sha256 }, bytes };
}
