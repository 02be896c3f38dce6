import { isMixed, listsDownloads, type Scenario } from "../../scenario/scenario.js";
import {
  COPY_COLUMNS,
  type Columns,
  type ContactRow,
  type CopyRow,
  contactColumns,
  DOWNLOAD_COLUMNS,
  type DownloadRow,
  MESSAGE_COLUMNS,
  type MessageRow,
  metricColumns,
  type VehicleRow,
  vehicleColumns,
} from "../rows.js";
import type { Summary } from "../summary.js";
import type { RowListener } from "./tally.js";

export interface Tables {
  vehicles: VehicleRow[];
  contacts: ContactRow[];
  downloads: DownloadRow[];
  messages: MessageRow[];
  copies: CopyRow[];
}

/** Each row gets every column. `more` are further columns, each with its value in a row that lacks it. */
function filled<Row>(rows: readonly Row[], columns: Columns<Row>, more: [string, unknown][] = []): Row[] {
  const own = Object.entries(columns).map(([name, type]): [string, unknown] => [name, type === "text" ? "" : null]);
  const all = [...own, ...more];
  return rows.map(
    (row) => Object.fromEntries(all.map(([name, none]) => [name, row[name as keyof Row] ?? none])) as Row,
  );
}

/** Keeps a run's rows in memory, and gives them as they would be read from its folder. */
export class RowCollector implements RowListener {
  readonly #rows: Tables = { vehicles: [], contacts: [], downloads: [], messages: [], copies: [] };

  vehicle(row: VehicleRow): void {
    this.#rows.vehicles.push(row);
  }

  contact(row: ContactRow): void {
    this.#rows.contacts.push(row);
  }

  download(row: DownloadRow): void {
    this.#rows.downloads.push(row);
  }

  message(row: MessageRow): void {
    this.#rows.messages.push(row);
  }

  copy(row: CopyRow): void {
    this.#rows.copies.push(row);
  }

  tables(scenario: Scenario, summary: Summary): Tables {
    const { vehicles, contacts, downloads, messages, copies } = this.#rows;
    const ofVehicles = vehicleColumns(isMixed(scenario), scenario.cellular !== undefined);
    return {
      vehicles: filled(vehicles, ofVehicles, metricColumns(vehicles, summary)),
      contacts: filled(contacts, contactColumns(Object.keys(scenario.radios ?? {}).length > 0)),
      downloads: listsDownloads(scenario) ? filled(downloads, DOWNLOAD_COLUMNS) : [],
      messages: filled(messages, MESSAGE_COLUMNS),
      copies: filled(copies, COPY_COLUMNS),
    };
  }
}
