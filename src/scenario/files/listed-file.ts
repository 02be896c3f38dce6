// One file of a catalogue, or one message of The ONE's events.
import type { TableSource } from "../../table/source.js";
import { listedFile } from "../keys/content-keys.js";
import type { FileChoice } from "../scenario.js";

export type ListedFile = FileChoice & {
  size: number;
  line: number;
  /** Of a message of The ONE: its two hosts, as the file writes them. */
  hosts?: { source: string; for: string };
  /** Of a response: the number of the message on whose delivery it is made. */
  answers?: number;
};

/** Applies the rules that hold for a file in a scenario. `index` counts the list's files from 0. */
export function listedFileOf(
  source: TableSource,
  line: number,
  index: number,
  keys: Record<string, unknown>,
): ListedFile {
  const given = Object.entries(keys).filter(([, value]) => value !== undefined);
  const { data, error } = listedFile.safeParse(Object.fromEntries(given));
  if (error) throw source.refuse(line, `${String(error.issues[0].path[0])}: ${error.issues[0].message}`);
  if (data.size === undefined) throw source.refuse(line, "size: is missing");
  return { ...data, id: data.id ?? `file-${index + 1}`, size: data.size, line };
}
