// YAML, with the limits that the library lacks or checks too slowly.
import {
  Composer,
  type CST,
  type Document,
  isAlias,
  isCollection,
  isMap,
  isPair,
  isScalar,
  Lexer,
  type LineCounter,
  Parser,
} from "yaml";
import { causeOf, InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";

type Refuse = (offset: number | undefined, cause: string) => InputError;

function* tokensOf(text: string, lineCounter: LineCounter | undefined, refuse: Refuse): Generator<CST.Token> {
  const parser = new Parser(lineCounter?.addNewLine);
  lineCounter?.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document, and the value at hand.
    if (parser.stack.length > LIMITS.nesting + 2) {
      throw refuse(parser.offset, `this is nested over the limit of ${LIMITS.nesting} deep`);
    }
  }
  yield* parser.end();
}

/** Checks keys, text and aliases, and keeps ids as they are written. */
function inspect(contents: unknown, refuse: Refuse): void {
  /** How many values each anchor stands for. It is NaN while they are being counted. */
  const anchors = new Map<string, number>();
  let added = 0;
  const sizeOf = (node: unknown): number => {
    if (isAlias(node)) {
      const size = anchors.get(node.source) ?? 1;
      if (Number.isNaN(size)) throw refuse(node.range?.[0], `*${node.source} stands inside what it refers to`);
      added += size;
      if (added <= LIMITS.aliases) return size;
      throw refuse(
        node.range?.[0],
        `with *${node.source}, aliases add over ${LIMITS.aliases} values, which is the limit`,
      );
    }
    if (!isScalar(node) && !isCollection(node)) return 0;
    if (isScalar(node) && typeof node.value === "string" && node.value.includes("\uFFFD")) {
      throw refuse(node.range?.[0], `"${node.value}" is not valid UTF-8. Save the file as UTF-8`);
    }
    if (node.anchor) anchors.set(node.anchor, Number.NaN);
    let size = 1;
    const keys = new Set<string>();
    for (const item of isCollection(node) ? node.items : []) {
      if (!isPair(item)) {
        size += sizeOf(item);
        continue;
      }
      const { key, value } = item;
      const name = String(key);
      if (isMap(node) && name !== "<<" && keys.has(name))
        throw refuse(isScalar(key) ? key.range?.[0] : 0, "this key is given twice");
      keys.add(name);
      // The id 007 is not the id 7.
      if (name === "id" && isScalar(value) && value.value !== null) value.value = value.source;
      size += sizeOf(key) + sizeOf(value);
    }
    if (node.anchor) anchors.set(node.anchor, size);
    return size;
  };
  sizeOf(contents);
}

/** Parses YAML, or JSON, which is YAML too. `place` names an offset of the text for an error. */
export function parseYaml(
  text: string,
  place: (offset: number) => string,
  lineCounter?: LineCounter,
): [Document, unknown] {
  const refuse: Refuse = (offset = 0, cause) => new InputError(`${place(offset)}: ${cause}`);
  const composer = new Composer({ merge: true, stringKeys: true, uniqueKeys: false });
  const [document, second] = composer.compose(tokensOf(text, lineCounter, refuse), true, text.length);
  const [error] = [...document.errors, ...document.warnings];
  if (error)
    throw refuse(
      error.pos[0],
      error.code === "TAB_AS_INDENT" ? "YAML is indented with spaces, not tabs" : error.message,
    );
  if (second) throw refuse(second.range[0], "a second YAML document starts here, and a scenario is one");
  inspect(document.contents, refuse);
  try {
    return [document, document.toJS({ maxAliasCount: -1 })];
  } catch (thrown) {
    throw refuse(0, causeOf(thrown));
  }
}
