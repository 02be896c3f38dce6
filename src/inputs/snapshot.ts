// The copy of its inputs on which a whole study runs, whatever is edited meanwhile.
import { constants, copyFileSync, lstatSync, mkdirSync, statSync, symlinkSync } from "node:fs";
import { copyFile } from "node:fs/promises";
import { dirname, join, relative } from "node:path";
import { causeOf, RunError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { programsOf, type Scenario } from "../scenario/scenario.js";
import type { Role } from "../scenario/scenario-paths.js";
import { mirrored, namesIn } from "../system/paths.js";
import { privateFolder, removeFolder } from "../system/private-folder.js";
import { type Digest, digestOf, stampOf, watchFiles } from "./digest.js";
import { type InputFile, type Inputs, relocated } from "./inputs.js";
import { makeLinks } from "./links.js";

const ROLES: readonly Role[] = ["content", "trace", "map", "protocol"];

export class Snapshot {
  /** Null while there is nothing to copy. */
  folder: string | null = null;
  /** By the place of each input here. */
  readonly #digests = new Map<string, Digest>();
  /** The stamps of a protocol's file and of its copy, by the place of the copy. */
  readonly #stamps = new Map<string, [original?: string, copy?: string]>();
  readonly #watches: (() => string | undefined)[] = [];
  #room: number = LIMITS.snapshotBytes;

  async take(all: readonly Inputs[], signal?: AbortSignal): Promise<void> {
    const folders = new Set<string>();
    try {
      for (const { files, links, trees, scenario } of all) {
        if (trees.length === 0) continue;
        this.folder ??= privateFolder();
        // A protocol comes before the data that could use up the room.
        for (const file of files.toReversed()) await this.#add(file, signal);
        makeLinks(links, (path) => this.#place(path, "protocol"));
        const own = files.flatMap(({ role, path }) => (role === "protocol" ? path : []));
        for (const path of [...own, ...Object.keys(links)]) folders.add(dirname(path));
        for (const { role, root } of trees) if (role === "protocol") folders.add(root);
        for (const program of programsOf(scenario)) folders.add(program.folder);
      }
      this.#surround(folders);
    } catch (error) {
      if (!(error instanceof Error && "syscall" in error)) throw error;
      throw new RunError(`cannot copy the inputs to ${this.folder}: ${causeOf(error)}. Set TMPDIR to another folder`);
    }
  }

  copyOf({ path, role }: InputFile): string {
    return this.#place(path, role);
  }

  digestOf(file: InputFile): Digest {
    return { ...(this.#digests.get(this.copyOf(file)) as Digest), name: file.name };
  }

  /** The scenario, on the copies. */
  place(scenario: Scenario): Scenario {
    return this.folder === null ? scenario : relocated(scenario, (path, role) => this.#place(path, role));
  }

  /** A message about the copies, as one about the originals. */
  readonly retell = (text: string): string =>
    ROLES.reduce((told, role) => (this.folder === null ? told : told.replaceAll(join(this.folder, role), "")), text);

  /** Throws if an input that could not be copied has changed. */
  assertIntact(): void {
    const changed = this.#watches.map((watch) => watch()).find((path) => path !== undefined);
    if (changed === undefined) return;
    throw new RunError(
      `${changed} has changed while the study ran. It is too large to copy, or is imported by an absolute path, so put it back as it was`,
    );
  }

  release(): void {
    try {
      if (this.folder !== null) this.#handBack(join(this.folder, "protocol"));
    } finally {
      removeFolder(this.folder);
    }
  }

  #place(path: string, role: Role): string {
    return mirrored(join(this.folder as string, role), path);
  }

  async #add(file: InputFile, signal?: AbortSignal): Promise<void> {
    const { path, name, role, pinned } = file;
    const copy = this.copyOf(file);
    if (this.#digests.has(copy)) return;
    mkdirSync(dirname(copy), { recursive: true });
    const { size } = statSync(path);
    if (pinned || size > this.#room) {
      this.#watches.push(watchFiles([path]));
      symlinkSync(path, copy);
    } else {
      this.#room -= size;
      await copyFile(path, copy, constants.COPYFILE_FICLONE);
      if (role === "protocol") this.#stamps.set(copy, [stampOf(path), stampOf(copy)]);
    }
    this.#digests.set(copy, await digestOf(name, copy, signal));
  }

  /** Links to all else in and above these folders, so that a protocol finds there what it always did. */
  #surround(folders: Set<string>): void {
    for (const folder of folders) {
      folders.add(dirname(folder));
      mkdirSync(this.#place(folder, "protocol"), { recursive: true });
    }
    for (const folder of folders) {
      // Python would take the byte code of an edited file for that of its copy, if their sizes and times agreed.
      for (const name of namesIn(folder).filter((one) => one !== "__pycache__")) {
        const path = join(folder, name);
        const copy = this.#place(join(folder, name), "protocol");
        if (!lstatSync(copy, { throwIfNoEntry: false })) symlinkSync(path, copy);
      }
    }
  }

  /** What a protocol wrote beside its copies belongs beside the originals. No newer file is overwritten. */
  #handBack(top: string, folder = top): void {
    for (const name of namesIn(folder).filter((one) => one !== "__pycache__")) {
      const copy = join(folder, name);
      const status = lstatSync(copy);
      if (status.isDirectory()) this.#handBack(top, copy);
      const [then, copied] = this.#stamps.get(copy) ?? [];
      if (!status.isFile() || stampOf(copy) === copied) continue;
      const original = join("/", relative(top, copy));
      if (stampOf(original) !== then) continue;
      mkdirSync(dirname(original), { recursive: true });
      copyFileSync(copy, original);
    }
  }
}
