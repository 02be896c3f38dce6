// Files that hold data in a form which twohop does not read, and what to do with each.
// biome-ignore-all lint/suspicious/noControlCharactersInRegex: these are the marks of binary files

const UNPACK = "Unpack it, and name the file or the folder that comes out in KEY";
const SAVE = "Save the sheet as CSV, and name that in KEY";

const PACKAGES: [start: RegExp, kind: string, advice: string][] = [
  [/^PK\x03\x04.*(xl\/(workbook|worksheets)|spreadsheetml)/s, "an xlsx spreadsheet", SAVE],
  [/^PK\x03\x04.*opendocument\.spreadsheet/s, "an ods spreadsheet", SAVE],
  [/^PK(\x03\x04.{27}|\x05\x06)/s, "a zip file", UNPACK],
  [/^PK\x03\x04/, "the start of a zip file or a spreadsheet", "Fetch it again"],
  [/^\xd0\xcf\x11\xe0/, "an xls spreadsheet", SAVE],
  [/^.{257}ustar/s, "a tar file", UNPACK],
  [/^7z\xbc\xaf/, "a 7z file", UNPACK],
  [/^Rar!\x1a/, "a rar file", UNPACK],
  [/^BZh\d1AY/, "compressed with bzip2", UNPACK],
  [/^\xfd7zXZ/, "compressed with xz", UNPACK],
  [/^\x28\xb5\x2f\xfd/, "compressed with zstd", UNPACK],
  [/^PAR1/, "a Parquet file, which is read only as a trace's table and not gzipped", "Check KEY, or save it as CSV"],
];

/** From a file's name and first bytes. Undefined if it is none of these. `key` is the scenario's key that names the file. */
export function whyNoText(file: string, first: Buffer, key: string): string | undefined {
  const start = first.toString("latin1");
  const found =
    /\.xls[xm]$/i.test(file) && start.startsWith("PK")
      ? PACKAGES[0]
      : PACKAGES.find(([pattern]) => pattern.test(start));
  return found && `it is ${found[1]}. ${found[2].replace("KEY", key)}`;
}
