import type { Leg, NodePlan } from "../../src/mobility/mobility.js";
import type { OneReports } from "../../src/results/one/one-reports.js";
import type { RowListener } from "../../src/results/tally/tally.js";

/** Is given a run's results as they come in. */
export interface Recorder extends RowListener {
  node?(plan: NodePlan): void;
  leg?(leg: Leg): void;
  log?(id: string, lines: string): void;
  file?(id: string, bytes: Uint8Array, file?: string): void;
  capture?(id: string, bytes: Uint8Array): void;
  /** Is called at the end of a complete run, for each report that the scenario asks for. */
  report?(file: string, text: string): void;
  /** A good moment to write out what has gathered. */
  pause?(): void;
}

/** A listener that gives the rows to the reports too. */
export function withReports(recorder: Recorder, reports: OneReports): RowListener {
  return {
    vehicle: (row) => recorder.vehicle?.(row),
    download: (row) => recorder.download?.(row),
    message(row) {
      recorder.message?.(row);
      reports.messages.push(row);
    },
    copy(row) {
      recorder.copy?.(row);
      reports.copies.push(row);
    },
    contact(row) {
      recorder.contact?.(row);
      reports.contacts.push(row);
    },
  };
}
