// Files and messages that start at a vehicle, and what keeps one from leaving it.
import { decimal } from "../../base/numbers.js";
import type { Run } from "../folder/read-run.js";
import type { VehicleRow } from "../rows.js";

export class Sources {
  readonly vehicles: Map<string, VehicleRow>;
  readonly #run: Run;
  /** By file: the ids or groups at which it starts, where the scenario itself lists its files. */
  readonly #listed: Map<string, string[]>;

  constructor(run: Run) {
    const { content } = run.scenario;
    const files = "files" in content && Array.isArray(content.files) ? content.files : [];
    this.#run = run;
    this.vehicles = new Map(run.vehicles().map((row) => [row.id, row]));
    this.#listed = new Map(files.map(({ id, source = [] }) => [id, [source].flat()]));
  }

  /** Whether the node is in a group whose vehicles send no packet. */
  isSelfish(id: string): boolean {
    return this.#run.scenario.groups?.[this.vehicles.get(id)?.group ?? ""]?.relays === false;
  }

  /** Why no other node could get a file that was due at this time, if its source is the cause. */
  causeFor(file: string, at: number | null): string | undefined {
    const [id, ...others] = this.#listed.get(file) ?? [];
    const source = others.length === 0 ? this.vehicles.get(id) : undefined;
    if (!source) return undefined;
    if (at !== null && source.leave <= at)
      return `Its source, ${id}, had already left at ${decimal(source.leave, 1)} s, and it was due at ${decimal(at, 1)} s.`;
    return this.isSelfish(id) ? selfishText(id) : undefined;
  }
}

export const selfishText = (source: string): string =>
  `Its source, ${source}, does not relay: its group has relays: false, so it sends no packet.`;
