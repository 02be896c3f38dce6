// Gathers a run's rows, and makes of them the reports that its scenario asks for.
import { type NodePlan, tripOf } from "../../mobility/mobility.js";
import { RESPONSE_PREFIX } from "../../scenario/files/one-events.js";
import { hostsOf } from "../../scenario/populations.js";
import { type Reports, type Scenario, usualTtlOf } from "../../scenario/scenario.js";
import type { FileDescription } from "../../wire/messages.js";
import type { ContactRow, CopyRow, MessageRow } from "../rows.js";
import type { Summary } from "../summary.js";
import { LAYOUTS, type ReportedMessage } from "./report-layouts.js";

export class OneReports {
  readonly #scenario: Scenario;
  readonly #reports: Reports;
  readonly #hosts: Map<string, number>;
  readonly messages: MessageRow[] = [];
  readonly copies: CopyRow[] = [];
  readonly contacts: ContactRow[] = [];
  #end = 0;

  constructor(scenario: Scenario, reports: Reports) {
    this.#scenario = scenario;
    this.#reports = reports;
    this.#hosts = new Map(hostsOf(scenario).map(({ id, number }) => [id, number]));
  }

  /** Nodes that are no hosts get the numbers after those, in the order in which they appear. */
  addNodes(plans: readonly NodePlan[]): void {
    for (const plan of plans) {
      if (!this.#hosts.has(plan.id)) this.#hosts.set(plan.id, this.#hosts.size);
      this.#end = Math.max(this.#end, tripOf(plan)?.leave ?? 0);
    }
  }

  /** The name and the text of each report. */
  texts(summary: Summary, files: readonly FileDescription[]): [file: string, text: string][] {
    const { name, write } = this.#reports;
    const run = {
      name,
      end: this.#end,
      totals: summary.messages,
      messages: this.#described(files),
      copies: this.copies,
      contacts: this.contacts,
      hosts: this.#hosts,
    };
    const defaults = { warmup: this.#scenario.measure?.from ?? -Infinity, precision: 4, granularity: 1 };
    return write.map((choice) => {
      const lines = LAYOUTS[choice.type](run, { ...defaults, ...choice });
      return [choice.file, lines.map((line) => `${line}\n`).join("")];
    });
  }

  #described(files: readonly FileDescription[]): ReportedMessage[] {
    const byId = new Map(files.map((file) => [file.id, file]));
    const createdAt = new Map(this.messages.map((row) => [row.id, row.createdAt]));
    return this.messages.map((row) => {
      const askedAt = row.id.startsWith(RESPONSE_PREFIX)
        ? createdAt.get(row.id.slice(RESPONSE_PREFIX.length))
        : undefined;
      const ownTtl = (byId.get(row.id) as FileDescription).expires - row.createdAt;
      const ttl = askedAt === undefined ? ownTtl : (usualTtlOf(this.#scenario.content) ?? Infinity);
      return { ttl, askedAt, asksForResponse: byId.has(RESPONSE_PREFIX + row.id), ...row };
    });
  }
}
