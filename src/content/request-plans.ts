// The requests that each vehicle will make: drawn from the seed, or listed in a table.
import { addToGroup } from "../base/grouping.js";
import { LIMITS } from "../base/limits.js";
import { count, counted } from "../base/numbers.js";
import { randomStream } from "../base/random.js";
import { suggestion } from "../base/suggestion.js";
import { roundTime } from "../base/time.js";
import type { FileSpec } from "../scenario/files/content.js";
import { type ListedRequest, readRequestTable } from "../scenario/files/request-table.js";
import type { KeyPath, Problem } from "../scenario/problems.js";
import { type Group, requestsOf, type Scenario } from "../scenario/scenario.js";
import { type Membership, MOST_SUGGESTIONS } from "./membership.js";
import type { Names } from "./names.js";
import type { Identity } from "./node-directory.js";
import type { Request } from "./role.js";
import type { Urn } from "./urn.js";

export interface RequestNeeds {
  readonly scenario: Scenario;
  readonly files: readonly FileSpec[];
  readonly fileNumbers: ReadonlyMap<string, number>;
  /** The numbers of the files that never come into being. */
  readonly unmade: ReadonlySet<number>;
  readonly byPopularity: Urn;
  readonly names: Names;
  readonly membership: Membership;
}

/** An error shows only the first few. */
const MOST_PROBLEMS = 11;

export class RequestPlans {
  readonly problems: Problem[] = [];
  readonly warnings: string[] = [];
  readonly #needs: RequestNeeds;
  /** By the vehicle's id. */
  readonly #listed = new Map<string, Request[]>();

  constructor(needs: RequestNeeds) {
    this.#needs = needs;
    const keys = requestsOf(needs.scenario);
    for (const { requests, path, group } of keys) if (typeof requests === "string") this.#read(requests, path, group);
    const drawn = keys.find(({ requests }) => typeof requests !== "string");
    if (drawn) this.#checkCount(drawn.path);
  }

  /** In order of time. */
  of(vehicle: Identity, group: Group): Request[] {
    const all = [...(this.#listed.get(vehicle.id) ?? []), ...this.#draw(vehicle, group)];
    return all.sort((one, other) => one[0] - other[0]);
  }

  #processOf({ requests, wants }: Group): { rate: number; deadline?: number } | undefined {
    const chosen = requests ?? (wants === "requests" ? this.#needs.scenario.content.requests : undefined);
    return typeof chosen === "object" && chosen.rate > 0 ? chosen : undefined;
  }

  /** A request that finds no file in being is not made. */
  *#draw({ id, start, leave = start }: Identity, group: Group): Generator<Request> {
    const { scenario, files, unmade, byPopularity } = this.#needs;
    const process = this.#processOf(group);
    if (!process) return;
    const deadline = process.deadline ?? scenario.content.deadline ?? null;
    // With streams of their own, the times stay the same when the catalogue changes.
    const gaps = randomStream(scenario.seed, "request times", id);
    const choices = randomStream(scenario.seed, "requested files", id);
    const gap = (): number => -Math.log(gaps.double()) / process.rate;
    for (let exact = start + gap(); exact < leave; exact += gap()) {
      const time = roundTime(exact);
      const exists = (file: number): boolean =>
        files[file].at <= time && time < files[file].expires && !unmade.has(file);
      for (const file of byPopularity.some(1, exists, choices)) yield [time, file, deadline];
    }
  }

  #checkCount(path: KeyPath): void {
    const { names, membership } = this.#needs;
    let expected = 0;
    for (const vehicle of names.directory.vehicles) {
      const rate = this.#processOf(membership.groups.get(membership.groupOf(vehicle)) as Group)?.rate ?? 0;
      expected += rate * ((vehicle.leave as number) - vehicle.start);
    }
    if (expected <= LIMITS.requests) return;
    const message = `makes about ${count(Math.round(expected))} requests, and the limit is ${count(LIMITS.requests)}`;
    this.problems.push({ path: [...path, "rate"], message });
  }

  #read(table: string, path: KeyPath, group: string | undefined): void {
    const { scenario, names, fileNumbers } = this.#needs;
    const { rows, warnings } = readRequestTable(table);
    const untimely: ListedRequest[] = [];
    this.warnings.push(...warnings);
    for (const row of rows) {
      const cause = this.#whyVehicleCannot(row, group) ?? this.#whyFileCannot(row);
      if (cause !== undefined) {
        if (this.problems.push({ path, message: `${table}:${row.line}: ${cause}` }) >= MOST_PROBLEMS) return;
        continue;
      }
      const { id, start, leave = start } = names.directory.byName.get(row.vehicle) as Identity;
      const request: Request = [
        row.time,
        fileNumbers.get(row.file) as number,
        row.deadline ?? scenario.content.deadline ?? null,
      ];
      if (row.time < start || row.time > leave) untimely.push(row);
      else addToGroup(this.#listed, id, request);
    }
    if (untimely.length === 0) return;
    const [{ line, vehicle, time }] = untimely;
    const { start, leave } = names.directory.byName.get(vehicle) as Identity;
    const example = `${vehicle} is there from ${start} s to ${leave} s, and line ${line} has it ask at ${time} s`;
    if (untimely.length === rows.length)
      this.problems.push({ path, message: `${table}: no vehicle is there at the time of its request. ${example}` });
    else
      this.warnings.push(
        `${table}: The results leave out ${counted(untimely.length, "request")} of a vehicle that is not there at the time. ${example}`,
      );
  }

  #whyVehicleCannot({ vehicle }: ListedRequest, group: string | undefined): string | undefined {
    const { names, membership } = this.#needs;
    const node = names.directory.byName.get(vehicle);
    if (!node) {
      const ids = names.directory.vehicles.slice(0, MOST_SUGGESTIONS).map(({ id }) => id);
      return `vehicle: the run has no vehicle "${vehicle}". ${suggestion(vehicle, ids)}`;
    }
    if (node.kind !== "vehicle") return `vehicle: ${vehicle} is an infostation, and only vehicles make requests`;
    const isInGroup = group === undefined || membership.groupOf(node) === group;
    return isInGroup
      ? undefined
      : `vehicle: ${vehicle} is in the group ${membership.groupOf(node)}, and not in this one`;
  }

  #whyFileCannot({ file: id, time }: ListedRequest): string | undefined {
    const { files, fileNumbers, unmade } = this.#needs;
    const number = fileNumbers.get(id);
    if (number === undefined) {
      const advice = fileNumbers.has(`file-${id}`)
        ? `Did you mean file-${id}?`
        : suggestion(id, [...fileNumbers.keys()].slice(0, MOST_SUGGESTIONS));
      return `file: no file is called "${id}". ${advice}`;
    }
    const { at, expires, for: addressees } = files[number];
    if (addressees) return `file: the for list of "${id}" says who wants it, so it cannot be asked for`;
    if (unmade.has(number)) return `file: "${id}" is never made, since its source is not there at the time`;
    if (time < at) return `file: "${id}" comes into being only at ${at} s`;
    return time >= expires ? `file: "${id}" has expired by then, at ${expires} s` : undefined;
  }
}
