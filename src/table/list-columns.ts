// Which column of a list holds what. A list always has a header.
import { closest } from "../base/suggestion.js";
import { layoutOf, type TextLayout } from "./layout.js";
import type { ListFile } from "./list-file.js";
import { candidates, nameOf, type Vocabulary } from "./names.js";
import { shown } from "./source.js";

const HEAD_LINES = 100;

/** What a kind of list has for columns. */
export interface ListColumns<Role extends string> {
  /** The usual names of each. A later pattern counts only if no column fits an earlier one. */
  usual: Record<Role, readonly RegExp[]>;
  /** Whether the end of a heading, as in size_kB, is a unit. Whatever stands in brackets is taken for one. */
  isUnit(text: string): boolean;
  /** A header, to show to a user whose file has none. */
  example: string;
}

export type Columns<Role extends string> = Partial<Record<Role, number>>;

export const isCommented = (line: string): boolean => line.trimStart().startsWith("#");

function vocabularyOf({ usual, isUnit }: ListColumns<string>): Vocabulary {
  const unitOf: Vocabulary["unitOf"] = (text, isInBrackets) => {
    const bare = text.replace(/^[([]|[)\]]$/g, "");
    return bare === "-" ? "" : isInBrackets || isUnit(bare) ? bare : undefined;
  };
  const isQuantity = (cell: string): boolean => isUnit(/^[+-]?[\d.,]+\s*(\D+)$/.exec(cell)?.[1] ?? "");
  const score = (cells: readonly string[]): number => {
    const names = cells.map((cell) => nameOf(cell, unitOf));
    const known = Object.values(usual).filter((patterns) => candidates(patterns, names).length > 0);
    // A cell that ends in a separator shows that the line was cut at the wrong one.
    return known.length - cells.filter((cell) => /[,;|]$/.test(cell)).length;
  };
  return { leastColumns: 1, unitOf, isQuantity, score };
}

/** A comment is the header only if no other line is. */
export function listLayout(file: ListFile, kind: ListColumns<string>): TextLayout {
  const vocabulary = vocabularyOf(kind);
  const heads = [file.head(HEAD_LINES, (text) => !isCommented(text)), file.head(HEAD_LINES)];
  const layout = heads
    .map((head) => layoutOf(head, vocabulary))
    .find((one) => one?.hasHeader && vocabulary.score(one.header) > 0);
  if (layout) return layout;
  const [first] = heads[0];
  if (!first) throw file.refuse(undefined, "it has no rows");
  throw file.refuse(
    first.number,
    `${shown(first.text)} is no header that twohop knows. Start the table with one such as ${kind.example}`,
  );
}

/** It warns of each column that it does not use. `hints` says which of those may be a slip for a role. */
export function listColumns<Role extends string>(
  file: ListFile,
  { header, names, line }: TextLayout,
  { usual }: ListColumns<Role>,
): { columns: Columns<Role>; hints: Partial<Record<Role, string>> } {
  const roles = Object.keys(usual) as Role[];
  const columns: Columns<Role> = {};
  for (const role of roles) {
    const fitting = candidates(usual[role], names).filter((column) => !Object.values(columns).includes(column));
    const exact = fitting.filter((column) => header[column].toLowerCase() === role);
    const [one, other] = exact.length > 0 ? exact : fitting;
    if (other !== undefined) {
      const isSame = header[one].toLowerCase() === header[other].toLowerCase();
      const cause = `${shown(header[one])} or ${shown(header[other])} could be ${role}. Rename the one that is not`;
      throw file.refuse(line, isSame ? `the column ${header[one].toLowerCase()} stands twice` : cause);
    }
    if (one !== undefined) columns[role] = one;
  }
  const hints: Partial<Record<Role, string>> = {};
  const open = roles.filter((role) => !(role in columns));
  for (const [column, name] of names.entries()) {
    if (header[column] === "" || Object.values(columns).includes(column)) continue;
    const isKnown = roles.some((role) => candidates(usual[role], [name]).length > 0);
    const match = isKnown
      ? undefined
      : closest(
          name.name,
          open.filter((role) => role.length > 2),
        );
    if (match) hints[match as Role] = header[column];
    file.warn(`The column ${shown(header[column])} is not used${match ? `. Did you mean ${match}?` : ""}`);
  }
  return { columns, hints };
}
