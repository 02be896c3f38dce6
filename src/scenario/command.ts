// The paths in a program's command.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { quoted } from "../base/shell-word.js";
import { isFile, isFolder, isInside } from "../system/paths.js";
import type { ProgramChoice } from "./scenario.js";

export interface Mention {
  /** As written, without quotes. */
  text: string;
  path: string;
  absolute: boolean;
  /** The folder that the command is in at this word. */
  from: string;
  /** "installed" is an interpreter or its like, which is no input. A "folder" is one to run in or import from. */
  kind: "installed" | "file" | "folder" | "other";
}

type Change = (mention: Mention) => string | undefined;

const SHELL_WORD = /(?:"[^"]*"|'[^']*'|\\.|[^\s;&|<>()"'\\])+|[<>]+/g;
const SYSTEM_FOLDERS = ["/", "/usr", "/usr/local"];
/** Such a file is written by the program, and may be there from the last run. */
const OUTPUT = /\.(log|out|err|pid|tmp)$/;

export function isEnvironment(folder: string): boolean {
  return ["pyvenv.cfg", "conda-meta"].some((name) => existsSync(join(folder, name)));
}

function isInstalled(path: string, home: string): boolean {
  if (path === process.execPath) return true;
  if (!/^(s?bin|Scripts|shims)$/.test(basename(dirname(path)))) return false;
  const prefix = dirname(dirname(path));
  if (isEnvironment(prefix) || SYSTEM_FOLDERS.includes(prefix)) return true;
  return (
    !isInside(home, path) &&
    /^(python|pypy|node|ruby|perl|java|julia|lua|Rscript|uv)[\d.]*(\.exe)?$/.test(basename(path))
  );
}

function expanded(word: string): string {
  const plain = word.replace(/"([^"]*)"|'([^']*)'|\\(.)/g, (_, double, single, escaped) => double ?? single ?? escaped);
  if (word.includes("'")) return plain;
  return plain
    .replace(/(?<=^|[=:])~(?=\/)/g, homedir())
    .replace(/\$\{?(\w+)\}?/g, (whole, name) => (name === "PWD" ? "." : (process.env[name] ?? whole)));
}

/** Follows a command word by word. */
class Walk {
  readonly #home: string;
  readonly #change: Change;
  #folder: string;
  #previous = "";

  constructor(folder: string, change: Change) {
    this.#home = folder;
    this.#folder = folder;
    this.#change = change;
  }

  line(line: string): string {
    return line.replace(SHELL_WORD, (word) => {
      const plain = expanded(word);
      const changed = this.word(plain);
      return changed === plain ? word : changed.replace(/^(\w+=)?(.*)$/s, (_, name = "", rest) => name + quoted(rest));
    });
  }

  word(word: string): string {
    const previous = this.#previous;
    this.#previous = word;
    if (previous.startsWith(">")) return word;
    if (previous === "cd") {
      const changed = this.#path(word, true);
      if (isFolder(resolve(this.#folder, word))) this.#folder = resolve(this.#folder, word);
      return changed;
    }
    // As in sh -c "cd mine && ./program".
    if (/^-\w*c$/.test(previous) && /\s/.test(word)) return this.line(word);
    const [, name, value] = /^([\w-]+=)(.*)$/s.exec(word) ?? [];
    if (name === undefined) return this.#path(word, false);
    if (!/^(?!LD_)\w+(PATH|LIB)=$/.test(name)) return name + this.#path(value, false);
    return name + value.replace(/[^:]+/g, (part) => this.#path(part, true));
  }

  #path(text: string, mayBeFolder: boolean): string {
    const path = resolve(this.#folder, text);
    let kind: Mention["kind"] = mayBeFolder && isFolder(path) ? "folder" : "other";
    if (isFile(path) && !OUTPUT.test(path)) kind = isInstalled(path, this.#home) ? "installed" : "file";
    return this.#change({ text, path, absolute: isAbsolute(text), from: this.#folder, kind }) ?? text;
  }
}

/** The command, with each word that could be a path replaced by what `change` returns, if anything. */
export function withMentions({ command, folder }: ProgramChoice, change: Change): ProgramChoice["command"] {
  const walk = new Walk(folder, change);
  return typeof command === "string" ? walk.line(command) : command.map((word) => walk.word(word));
}

export function mentionsOf(program: ProgramChoice): Mention[] {
  const mentions: Mention[] = [];
  withMentions(program, (mention) => void mentions.push(mention));
  return mentions;
}
