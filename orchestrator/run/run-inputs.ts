// The inputs of a single run. It uses the originals, so that errors and debuggers lead to them, and keeps a copy.
import { readFileSync, statSync } from "node:fs";
import { RunError } from "../../src/base/errors.js";
import { watchFiles } from "../../src/inputs/digest.js";
import { findInputs, type Inputs, relocated } from "../../src/inputs/inputs.js";
import { type InputRecord, recordsOf, repeatWarnings } from "../../src/inputs/kept-inputs.js";
import type { LoadedScenario } from "../../src/scenario/loading/load.js";
import type { Remote } from "../hosts/remote-hosts.js";
import { inputFinder, unreadWarnings, type Watch } from "./input-finder.js";

export class RunInputs {
  readonly #loaded: LoadedScenario;
  readonly #watch: Watch;
  readonly #finder: ReturnType<typeof inputFinder>;
  readonly #began = Date.now();
  readonly #ending = new AbortController();
  readonly #found: Promise<Inputs>;
  #changed: () => string | undefined = () => undefined;

  /** The search goes on while the hosts start. Call `close` in any case. */
  constructor(loaded: LoadedScenario, watch: Watch) {
    this.#loaded = loaded;
    this.#watch = watch;
    watch.signal?.addEventListener("abort", () => this.#ending.abort(), { signal: this.#ending.signal });
    this.#finder = inputFinder({ ...watch, signal: this.#ending.signal });
    this.#found = findInputs(loaded.scenario, this.#finder);
    this.#found.catch(() => {});
  }

  /** What hosts on other machines are sent, and the scenario that refers to it. */
  async forOtherMachines(): Promise<Pick<Remote, "files" | "links"> & { loaded: LoadedScenario }> {
    const { scenario, files, links } = await this.#found;
    return {
      loaded: { ...this.#loaded, scenario: relocated(scenario, (path) => path) },
      files: files.filter(({ role }) => role === "protocol").map(({ path }) => [path, readFileSync(path)]),
      links,
    };
  }

  /** Call once the first hosts have loaded the protocol. */
  async settle(): Promise<{ inputs: Inputs; records: InputRecord[] }> {
    const { signal, onWarning } = this.#watch;
    const { repeats } = this.#loaded;
    const inputs = await this.#found;
    this.#changed = watchFiles(inputs.files.flatMap(({ role, path }) => (role === "protocol" ? path : [])));
    const records = await recordsOf(inputs, signal);
    const edited = inputs.files.filter(({ path }) => {
      const { mtimeMs } = statSync(path);
      return mtimeMs > this.#began + 1 && mtimeMs <= Date.now();
    });
    for (const warning of [
      ...unreadWarnings(this.#finder),
      ...edited.map(({ path }) => `${path} changed as the run started, so its folder may not repeat it`),
      ...(repeats === undefined ? [] : repeatWarnings(repeats, records)),
    ])
      onWarning?.(warning);
    return { inputs, records };
  }

  /** Call whenever a further host has loaded the protocol. */
  readonly assertUnchanged = (): void => {
    const changed = this.#changed();
    if (changed !== undefined) throw new RunError(`${changed} has changed, so the nodes would run two protocols`);
  };

  async close(): Promise<void> {
    this.#ending.abort();
    await this.#found.catch(() => {});
  }
}
