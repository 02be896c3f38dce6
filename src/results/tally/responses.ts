// A response is made when its request is delivered, which only the report of the responding vehicle shows.
import { roundTime } from "../../base/time.js";
import type { VehiclePlan } from "../../mobility/mobility.js";
import type { FileDescription, NodeReport } from "../../wire/messages.js";

type Take = (plan: VehiclePlan, report: NodeReport) => void;

/** Holds back the report of a vehicle that wants a response, until it is known whether and when that was made. */
export class Responses {
  /** The run's files. A response has its own times once they are known, and an `at` of Infinity if it is never made. */
  readonly files: FileDescription[];
  readonly #take: Take;
  readonly #known = new Set<number>();
  /** The vehicles that are held back, keyed by the response whose time each needs. */
  readonly #waiting = new Map<number, Parameters<Take>>();

  /** `take` gets each vehicle, with a plan that wants no response which was never made. */
  constructor(files: readonly FileDescription[], take: Take) {
    this.files = files.map((file) => (file.answers === undefined ? file : { ...file, at: Infinity }));
    this.#take = take;
  }

  add(plan: VehiclePlan, report: NodeReport): void {
    const own = plan.role.has.filter((file) => this.files[file].answers !== undefined);
    const holdings = new Map(own.length > 0 ? report.holdings.map((holding) => [holding.file, holding]) : []);
    for (const number of own) {
      const response = this.files[number];
      const request = this.files[response.answers as number];
      response.at = holdings.get(response.answers as number)?.download?.decodedAt ?? Infinity;
      response.expires = roundTime(response.at + (request.expires - request.at));
      this.#known.add(number);
    }
    this.#offer(plan, report);
    for (const number of own) {
      const held = this.#waiting.get(number);
      if (held && this.#waiting.delete(number)) this.#offer(...held);
    }
  }

  /** For a run that was cut short: a response whose source never reported counts as never made. */
  drain(): void {
    for (const held of this.#waiting.values()) this.#pass(...held);
    this.#waiting.clear();
  }

  #offer(plan: VehiclePlan, report: NodeReport): void {
    const unknown = plan.role.wants.find((file) => this.files[file].answers !== undefined && !this.#known.has(file));
    if (unknown === undefined) this.#pass(plan, report);
    else this.#waiting.set(unknown, [plan, report]);
  }

  #pass(plan: VehiclePlan, report: NodeReport): void {
    const { role } = plan;
    const wants = role.wants.filter((file) => this.files[file].at < Infinity);
    this.#take(wants.length < role.wants.length ? { ...plan, role: { ...role, wants } } : plan, report);
  }
}
