// The keys of an emulation across machines, one JSON file for each holder.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { curveKeyPair } from "zeromq";
import { causeOf, InputError } from "../base/errors.js";
import { jsonText } from "../system/json-text.js";
import { readTextFile } from "../system/text-file.js";
import type { KeyPair } from "./endpoints.js";

export const KEYS = "keys";
export const ORCHESTRATOR_KEY = "orchestrator.key";

/** `allowed` holds the public keys of the other side: the hosts', or the orchestrator's alone. */
export interface KeyFile extends KeyPair {
  role: "orchestrator" | "host";
  allowed: string[];
}

export function hostKeyName(number: number): string {
  return `host-${number}.key`;
}

/** Returns the files' paths, the orchestrator's first. */
export function writeKeys(folder: string, hosts: number): string[] {
  const [own, ...others] = Array.from({ length: hosts + 1 }, curveKeyPair);
  const files: KeyFile[] = [
    { role: "orchestrator", ...own, allowed: others.map(({ publicKey }) => publicKey) },
    ...others.map((keys): KeyFile => ({ role: "host", ...keys, allowed: [own.publicKey] })),
  ];
  const paths = files.map((_, index) => join(folder, index === 0 ? ORCHESTRATOR_KEY : hostKeyName(index)));
  const taken = paths.find(existsSync);
  if (taken !== undefined) throw new InputError(`${taken}: already exists, and is left as it is. Name another folder`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    for (const [index, path] of paths.entries())
      writeFileSync(path, jsonText(files[index]), { flag: "wx", mode: 0o600 });
  } catch (error) {
    throw new InputError(`${folder}: cannot write the keys: ${causeOf(error)}`);
  }
  return paths;
}

export function readKey(path: string, role: KeyFile["role"]): KeyFile {
  if (!existsSync(path))
    throw new InputError(`${path}: there is no such key. Make keys with twohop keys, or name one with --key`);
  const text = readTextFile(path, 2 ** 20);
  let file: KeyFile;
  try {
    file = JSON.parse(text);
    const keys = [file.publicKey, file.secretKey, file.allowed[0], ...file.allowed];
    if (!keys.every((key) => /^[\w.:+=^!/*?&<>()[\]{}@%$#-]{40}$/.test(key))) throw new Error();
  } catch {
    // The parser's own message would quote the secret.
    throw new InputError(`${path}: is not a key as twohop keys writes it`);
  }
  if (file.role !== role)
    throw new InputError(`${path}: is the key of the role "${file.role}", and this needs "${role}"`);
  return file;
}
