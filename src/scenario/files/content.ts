// A scenario's files: what is known of each, and its bytes.

import { createHash } from "node:crypto";
import { readFileSync, statSync } from "node:fs";
import { seededContent } from "../../base/random.js";
import { roundTime } from "../../base/time.js";
import type { FileLayout } from "../../coding/code.js";
import { boundsOf } from "../../movement/parts/span.js";
import type { KeyPath, Problem } from "../problems.js";
import type { Content, FileChoice, Scenario } from "../scenario.js";
import { generatorsOf, isOnDemand, SOLE_FILE } from "../scenario.js";
import { readFileList } from "./file-list.js";
import type { ListedFile } from "./listed-file.js";

export interface FileSpec extends FileLayout, Pick<ListedFile, "id" | "source" | "hosts" | "answers"> {
  for?: string[];
  /** Whether it is enough that one of those gets it. */
  isForAny: boolean;
  /** Whether `content.messages` has made it. */
  isGenerated: boolean;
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

export function addresseesOf(written: FileChoice["for"]): Pick<FileSpec, "for" | "isForAny"> {
  return written && "any" in written ? { for: written.any, isForAny: true } : { for: written, isForAny: false };
}

export function layoutOf(size: number, { blockSize, code }: Content): FileLayout {
  return { size, blockSize, blocks: Math.ceil(size / blockSize), code };
}

/** Describes each listed file, without reading its bytes. Generated messages are known only once the nodes are. */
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
      ...addresseesOf(audience),
      isGenerated: false,
      ...(hosts && { hosts }),
      ...(answers !== undefined && { answers }),
      ...times,
      popularity,
      blame,
    };
  });
}

/** The layouts of the listed files, and of the smallest and the largest message that each generator can make. */
export function possibleLayouts(content: Content): FileLayout[] {
  const generated = generatorsOf(content).flatMap(({ size }) => boundsOf(size));
  return [...fileSpecs(content).map(({ size }) => size), ...generated].map((size) => layoutOf(size, content));
}

/** How the largest file is cut into blocks. */
export function contentLayout(content: Content): FileLayout {
  return possibleLayouts(content).reduce((most, one) => (one.size > most.size ? one : most));
}

/** Whether the file's bytes are made from the seed wherever they are needed, and so never have to be kept. */
export function isMadeOnDemand(file: FileSpec, scenario: Scenario): boolean {
  return (file.path === undefined && file.for !== undefined) || isPooled(file, scenario);
}

/** Whether a host also frees the file's blocks while no node sends them. A catalogue of requests may be of any size. */
export function isPooled(file: FileSpec, scenario: Scenario): boolean {
  return file.path === undefined && !file.isGenerated && "files" in scenario.content && isOnDemand(scenario);
}

export function loadFile(
  { seed, content }: Scenario,
  { id, path, size }: FileSpec,
): { sha256: string; bytes: Uint8Array } {
  const bytes = path === undefined ? seededContent(seed, "files" in content ? id : "", size) : readFileSync(path);
  return { sha256: createHash("sha256").update(bytes).digest("hex"), bytes };
}
