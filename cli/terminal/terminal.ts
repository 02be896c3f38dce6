import { basename, relative } from "node:path";
import { withoutPasswords } from "../../src/base/passwords.js";
import { quoted } from "../../src/base/shell-word.js";

export const EXIT = { failed: 1, badInput: 2, interrupted: 130 } as const;

function program(): string {
  if (process.env.npm_command !== undefined) return "npx twohop";
  const script = process.argv[1];
  if (basename(script) === "twohop") return "twohop";
  const near = relative(".", script);
  return `node ${quoted(near.length < script.length ? near : script)}`;
}

/** What this user types to start twohop, judging by how it was started now. */
export const PROGRAM = program();

/** Text from users' files must not steer the terminal, and no password may show on it. */
function printable(text: string): string {
  return withoutPasswords(text).replace(
    /(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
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
