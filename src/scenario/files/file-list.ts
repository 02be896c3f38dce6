// Reads the files of a scenario from a table, or from the message events of The ONE.

import { statSync } from "node:fs";
import { basename } from "node:path";
import { LIMITS } from "../../base/limits.js";
import { keepingLastFile } from "../../system/file-stamp.js";
import { ListFile } from "../../table/list-file.js";
import { isTraced, type Scenario } from "../scenario.js";
import { readCatalogue } from "./catalogue.js";
import { type Events, holdsEvents, readEvents } from "./one-events.js";

export interface FileList extends Events {
  isEvents: boolean;
  warnings: string[];
}

function read(path: string): FileList {
  const file = new ListFile(path, LIMITS.fileListBytes, "content.files");
  const isEvents = holdsEvents(file);
  const found = isEvents ? readEvents(file) : { files: readCatalogue(file), otherEvents: [] };
  return { ...found, isEvents, warnings: file.warnings };
}

/** The last list that was read is kept, since every point of a sweep needs it. */
export const readFileList: (path: string) => FileList = keepingLastFile(read);

/** The list that a scenario's files are read from, if they are. */
export function fileListOf({ content }: Pick<Scenario, "content">): FileList | undefined {
  return "files" in content && typeof content.files === "string" ? readFileList(content.files) : undefined;
}

export function fileListWarnings(scenario: Scenario): string[] {
  const { warnings = [], otherEvents = [] } = fileListOf(scenario) ?? {};
  const traces = isTraced(scenario) ? [scenario.traffic.trace.file].flat() : [];
  const nameAndSize = (path: string): string => `${basename(path)} ${statSync(path, { throwIfNoEntry: false })?.size}`;
  // A run folder keeps one copy of such a file as the trace, and another as the content.
  const isTrace =
    otherEvents.length > 0 &&
    traces.map(nameAndSize).includes(nameAndSize((scenario.content as { files: string }).files));
  return [...warnings, ...(isTrace ? [] : otherEvents)];
}
