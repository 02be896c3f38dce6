/** Lines up cells in columns. `alignment` has an l or an r for each; a string in place of a row is left as it is. */
export function table(alignment: string, rows: readonly (readonly string[] | string)[]): string[] {
  const widths = [...alignment].map((_, column) =>
    rows.reduce((most, row) => (typeof row === "string" ? most : Math.max(most, row[column]?.length ?? 0)), 0),
  );
  const pad = (cell: string, column: number): string =>
    alignment[column] === "r" ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => (typeof row === "string" ? row : row.map(pad).join("  ").trimEnd()));
}
