// A spreadsheet would run a cell that starts like a formula, so it gets an apostrophe, which reading takes off.
const NEEDS_APOSTROPHE = /^'*\s*[=+\-@\t\r]/;

export function guarded(text: string): string {
  return NEEDS_APOSTROPHE.test(text) ? `'${text}` : text;
}

export function unguarded(cell: string): string {
  return cell.startsWith("'") && NEEDS_APOSTROPHE.test(cell) ? cell.slice(1) : cell;
}
