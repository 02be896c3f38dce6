// The files of a trace that is given as a folder, a pattern or a list.
import { basename, relative } from "node:path";
import { baseFolder, commonFolder, filesNamedBy, isFile, slashed } from "../../system/paths.js";

/** What data sets ship beside their data. */
const NO_DATA =
  /^((readme|licen[cs]e|changelog|copying)\b.*|_cabs\.txt|labels\.txt|thumbs\.db|desktop\.ini|.*\.(pdf|md|docx?|html?|png|jpe?g|bib))$/i;

export interface TraceFile {
  path: string;
  /** Its path from the folder that all the files are in. */
  name: string;
  /** The id of a vehicle that has this file to itself. */
  vehicle: string;
}

/** The file in which BonnMotion keeps the parameters of these movements, if there is one. */
export function parametersFileOf(path: string): string | undefined {
  const beside = path.replace(/\.movements(\.gz)?$/i, ".params");
  return beside !== path && isFile(beside) ? beside : undefined;
}

const withoutEnding = (name: string): string => name.replace(/\.gz$/i, "").replace(/(?<=[^/])\.[a-z]\w*$/i, "");

/** `many` is whether the user named anything but one file. A file that is named is never passed over. */
export function traceFiles(given: string | string[]): { files: TraceFile[]; passedOver: string[]; many: boolean } {
  const named = [given].flat();
  const many = Array.isArray(given) || !isFile(given);
  const root = commonFolder(named.map(baseFolder));
  const nameOf = (path: string): string => slashed(relative(root, path));
  const found = [...new Set(named.flatMap(filesNamedBy))];
  const parameters = new Set(found.map(parametersFileOf));
  const all = found.filter((path) => !parameters.has(path));
  const isData = (path: string): boolean => !NO_DATA.test(basename(path)) || named.includes(path);
  const paths = all.filter(isData);
  const namings = [(name: string): string => withoutEnding(basename(name)), withoutEnding];
  const naming = namings.find((one) => new Set(paths.map((path) => one(nameOf(path)))).size === paths.length) ?? String;
  return {
    files: paths.map((path) => ({ path, name: nameOf(path), vehicle: many ? naming(nameOf(path)) : "car-1" })),
    passedOver: all.filter((path) => !isData(path)).map(nameOf),
    many,
  };
}
