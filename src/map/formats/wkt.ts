// Well-known text. A geometry may run over several lines, as in The ONE's maps, or stand in a column of a table.
import { LIMITS } from "../../base/limits.js";
import type { ListFile } from "../../table/list-file.js";
import { shown } from "../../table/source.js";
import type { Point } from "../geometry/plane.js";
import { inSystem, type Shape, type Shapes } from "./shapes.js";

const KINDS: Record<string, Shape["kind"]> = { POINT: "point", LINESTRING: "line", POLYGON: "ring" };
const START = /\b(?:MULTI)?(POINT|LINESTRING|POLYGON)\s*(?:ZM?|M)?\s*(\(|EMPTY\b)/i;
const COMMENT = /^[ \t]*(#|\/\/|--).*$/gm;
/** A bracket and a position. Outside the geometries, it is one that is misspelt, or of a kind that is not read. */
const STRAY = /\(\s*[-+.\d]+\s+[-+.\d]/;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

export const isWkt = (text: string): boolean => START.test(text.replace(COMMENT, ""));

class WktReader {
  readonly shapes: Shape[] = [];
  readonly #file: ListFile;
  readonly #text: string;
  /** The offset up to which lines are counted, and the line that it is on. */
  #counted = 0;
  #line = 1;
  #geometries = 0;

  constructor(file: ListFile) {
    this.#file = file;
    this.#text = file.text.replace(COMMENT, "");
  }

  read(): void {
    const start = new RegExp(START, "gi");
    let end = 0;
    for (let match = start.exec(this.#text); match; match = start.exec(this.#text)) {
      this.#assertNoStray(end, match.index);
      this.#geometries++;
      const kind = KINDS[match[1].toUpperCase()];
      end = match[2] === "(" ? this.#readLists(start.lastIndex, kind) : start.lastIndex;
      start.lastIndex = end;
    }
    this.#assertNoStray(end, this.#text.length);
  }

  /** Offsets must be asked about in order. */
  #lineAt(offset: number): number {
    for (; this.#counted < offset; this.#counted++) if (this.#text[this.#counted] === "\n") this.#line++;
    return this.#line;
  }

  #assertNoStray(from: number, until: number): void {
    const stray = STRAY.exec(this.#text.slice(from, until));
    if (!stray) return;
    const offset = from + stray.index;
    const lineStart = Math.max(from, this.#text.lastIndexOf("\n", offset) + 1);
    const text = this.#text.slice(lineStart, offset + 40).split("\n")[0];
    throw this.#file.refuse(this.#lineAt(offset), `${shown(text.trim(), 40)} is no POINT, LINESTRING or POLYGON`);
  }

  /** Reads from just after a geometry's opening bracket, and returns the offset after its closing one. */
  #readLists(from: number, kind: Shape["kind"]): number {
    const line = this.#lineAt(from);
    const bracket = /[()]/g;
    bracket.lastIndex = from;
    let listStart: number | undefined = from;
    for (let depth = 1; depth > 0; ) {
      const before = bracket.lastIndex;
      const match = bracket.exec(this.#text);
      const isInList = match?.[0] === ")" && listStart !== undefined;
      if (!match || (!isInList && !/^(\s|,|EMPTY)*$/i.test(this.#text.slice(before, match.index))))
        throw this.#file.refuse(line, "this geometry has no closing bracket");
      depth += match[0] === "(" ? 1 : -1;
      if (depth > LIMITS.nesting)
        throw this.#file.refuse(line, `it is nested over the limit of ${LIMITS.nesting} deep`);
      if (isInList) this.#addList(listStart as number, match.index, kind);
      listStart = match[0] === "(" ? bracket.lastIndex : undefined;
    }
    return bracket.lastIndex;
  }

  #addList(from: number, until: number, kind: Shape["kind"]): void {
    const origin = `${this.#file.path}:${this.#lineAt(from)}`;
    const texts = this.#text.slice(from, until).split(",");
    let offset = from;
    const points = texts.map((text): Point => {
      // A third and a fourth number are a height and a measure.
      const words = text.trim().split(/\s+/);
      if (words.length < 2 || words.length > 4 || !words.every((word) => NUMBER.test(word))) {
        const cause = `${shown(text.trim())} is not a position. Write x and y with a space between them, and decimals with a point`;
        throw this.#file.refuse(this.#lineAt(offset + text.length - text.trimStart().length), cause);
      }
      offset += text.length + 1;
      return [Number(words[0]), Number(words[1])];
    });
    const geometry = this.#geometries;
    if (kind !== "point") this.shapes.push({ kind, points, origin, geometry });
    else for (const point of points) this.shapes.push({ kind, points: [point], origin, geometry });
  }
}

export function readWkt(file: ListFile): Shapes {
  const reader = new WktReader(file);
  reader.read();
  const system = /\bSRID=([1-9]\d*);/i.exec(file.text)?.[1];
  return inSystem(reader.shapes, system && `EPSG:${system}`);
}
