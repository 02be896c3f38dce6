import { basename, relative } from "node:path";

export const EXIT = { failed: 1, badInput: 2, interrupted: 130 } as const;

/** Quotes a word for a shell, if it needs it. */
export function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function program(): string {
  if (process.env.npm_command !== undefined) return "npx twohop";
  const script = process.argv[1];
  if (basename(script) === "twohop") return "twohop";
  const near = relative(".", script);
  return `node ${quoted(near.length < script.length ? near : script)}`;
}

/** What this user types to start twohop, judging by how it was started now. */
export const PROGRAM = program();

/** Text from users' files must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function print(lines: readonly string[]): void {
  process.stdout.write(`${printable(lines.join("\n"))}\n`);
}

export function printJson(value: unknown): void {
  print([JSON.stringify(value, null, 2)]);
}

export function warn(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}
