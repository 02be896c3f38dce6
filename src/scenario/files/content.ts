// A scenario's files: what is known of each, and its bytes.
import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { fillRandomly, randomStream } from "../../base/random.js";
import { roundTime } from "../../base/time.js";
import type { FileLayout } from "../../coding/code.js";
import type { Content, FileChoice, KeyPath, Problem, Scenario } from "../scenario.js";
import { readFileList } from "./file-list.js";
import type { ListedFile } from "./listed-file.js";

/** The id of the file of a scenario that has no `content.files`. */
const SOLE_FILE = "file";

export interface FileSpec extends FileLayout, Pick<ListedFile, "id" | "source" | "for" | "hosts" | "answers"> {
  /** The path of a real file. Other files are made from the seed. */
  path?: string;
  /** -Infinity if it is there from the start. */
  at: number;
  expires: number;
  popularity: number;
  /** Where a fault in one of its keys is to be shown. */
  blame(key: string, message: string): Problem;
}

function choicesOf(content: Content): (FileChoice & Partial<Pick<ListedFile, "line" | "hosts" | "answers">>)[] {
  if (!("files" in content))
    return [{ id: SOLE_FILE, ...("file" in content ? { file: content.file } : { size: content.size }) }];
  const { files } = content;
  if (typeof files === "string") return readFileList(files).files;
  if (Array.isArray(files)) return files;
  return Array.from({ length: files.count }, (_, index) => ({
    id: `file-${index + 1}`,
    size: files.size,
    popularity: Math.exp(-files.zipf * Math.log(index + 1)),
  }));
}

/** Describes each file, without reading its bytes. */
export function fileSpecs(content: Content): FileSpec[] {
  const { blockSize, code } = content;
  const listing = "files" in content ? content : undefined;
  return choicesOf(content).map((choice, index) => {
    const {
      id,
      source,
      for: audience,
      at,
      ttl = listing?.ttl ?? Infinity,
      popularity = 1,
      line,
      hosts,
      answers,
    } = choice;
    const path = "file" in choice ? choice.file : undefined;
    const size = "file" in choice ? statSync(choice.file).size : choice.size;
    const blame = (key: string, message: string): Problem => {
      if (line !== undefined)
        return { path: ["content", "files"], message: `${listing?.files}:${line}: ${key}: ${message}` };
      const place: KeyPath = listing
        ? ["content", "files", ...(Array.isArray(listing.files) ? [index] : [])]
        : ["content"];
      return { path: [...place, key], message };
    };
    // A response is made within its request's ttl, and then has one of its own.
    const lifetime = answers === undefined ? ttl : 2 * ttl;
    const times = { at: roundTime(at ?? -Infinity), expires: roundTime((at ?? 0) + lifetime) };
    return {
      id,
      size,
      blockSize,
      blocks: Math.ceil(size / blockSize),
      code,
      path,
      source,
      for: audience,
      ...(hosts && { hosts }),
      ...(answers !== undefined && { answers }),
      ...times,
      popularity,
      blame,
    };
  });
}

/** How the largest file is cut into blocks. */
export function contentLayout(content: Content): FileLayout {
  const { size, blockSize, blocks, code } = fileSpecs(content).reduce((most, one) =>
    one.size > most.size ? one : most,
  );
  return { size, blockSize, blocks, code };
}

export function loadFile(
  { seed, content }: Scenario,
  { id, path, size }: FileSpec,
): { sha256: string; bytes: Uint8Array } {
  const bytes = path === undefined ? new Uint8Array(size) : readFileSync(path);
  if (path === undefined) fillRandomly(bytes, randomStream(seed, "content", "files" in content ? id : ""));
  return { sha256: createHash("sha256").update(bytes).digest("hex"), bytes };
}
