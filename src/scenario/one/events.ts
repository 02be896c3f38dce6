// The ONE's sources of events: generators of messages, and files of messages or contacts.
import { LIMITS } from "../../base/limits.js";
import { readFileBytes } from "../../system/text-file.js";
import type { KeyPath } from "../problems.js";
import { type Draft, sizeText, spanOf } from "./draft.js";
import { type HostGroup, hostsIn } from "./host-groups.js";
import type { Setting, Settings } from "./settings.js";

export const GENERATOR = "MessageEventGenerator";

export interface EventSources {
  /** What the settings of each generator start with, such as `Events2`. */
  generators: string[];
  files: Setting[];
}

export function eventSourcesOf(settings: Settings): EventSources {
  const sources: EventSources = { generators: [], files: [] };
  const total = settings.get("Events.nrof");
  if (total.count > LIMITS.groups) throw total.refuse(`may be at most ${LIMITS.groups}`);
  for (let number = 1; number <= total.count; number++) {
    const file = settings.find(`Events${number}.filePath`);
    if (file) sources.files.push(file);
    else if (settings.find(`Events${number}.class`)) sources.generators.push(`Events${number}`);
  }
  return sources;
}

export interface EventFiles {
  contacts?: Setting;
  messages?: Setting;
}

const KINDS = { contacts: /^[ \t]*[^#\s]+[ \t]+CONN[ \t]/m, messages: /^[ \t]*[^#\s]+[ \t]+C[ \t]/m };
const NAMED_INTERFACE = /^[ \t]*[^#\s]+[ \t]+CONN(?:[ \t]+\S+){3}[ \t]+(\S+)/gm;

/** Finds the file that has the contacts, and the one that has the messages. They may be the same. */
export function sortEventFiles(files: readonly Setting[]): EventFiles {
  const found: EventFiles = {};
  for (const setting of files) {
    const text = readFileBytes(setting.file, LIMITS.fileListBytes).toString("latin1");
    const kinds = (["contacts", "messages"] as const).filter((kind) => KINDS[kind].test(text));
    const interfaces = new Set(Array.from(text.matchAll(NAMED_INTERFACE), ([, name]) => name));
    if (kinds.length === 0) throw setting.refuse("this file has no CONN or C event. twohop reads only events in text");
    if (interfaces.size > 1)
      throw setting.refuse("its CONN events are on several interfaces, and twohop takes only one");
    for (const kind of kinds) {
      if (found[kind]) throw setting.refuse(`${found[kind].key} has ${kind} too. Join the two files into one`);
      found[kind] = setting;
    }
  }
  return found;
}

/** A message has the time to live of its source's group. */
function ttlOf(sources: readonly HostGroup[], asker: Setting): Setting | undefined {
  const ttls = sources.map(({ find }) => find("msgTtl"));
  const other = ttls.findIndex((ttl) => ttl?.number !== ttls[0]?.number);
  if (other < 0) return ttls[0];
  const groups = `${sources[0].section} and ${sources[other].section}`;
  throw asker.refuse(
    `its sources in ${groups} differ in msgTtl. In twohop, the messages of one source of events share theirs`,
  );
}

function setTtl(path: KeyPath, ttl: Setting | undefined, draft: Draft): void {
  // The ONE takes -1 for no limit.
  if (ttl && ttl.number !== -1) draft.set(path, `${ttl.number} min`, ttl);
}

function addGenerator(
  section: string,
  path: KeyPath,
  groups: readonly HostGroup[],
  settings: Settings,
  draft: Draft,
): void {
  const get = (key: string): Setting => settings.get(`${section}.${key}`);
  const set = (key: string, value: unknown, from: Setting): void => draft.set([...path, key], value, from);
  const setHosts = (key: string, range: Setting): void => {
    const { names } = hostsIn(range, groups);
    if (names.join() !== groups.map(({ name }) => name).join()) set(key, names, range);
  };
  const [least, most = least] = get("interval").numbers(1, 2);
  const time = settings.find(`${section}.time`);
  draft.set(path, {}, get("class"));
  // The ONE draws a whole number of seconds, and never the upper one. This has the same mean.
  set("every", spanOf([least, most > least ? most - 1 : most]), get("interval"));
  set("size", spanOf(get("size").numbers(1, 2).map(sizeText)), get("size"));
  setHosts("from", get("hosts"));
  setHosts("to", settings.find(`${section}.tohosts`) ?? get("hosts"));
  if (time) {
    const [start, end] = time.numbers(2);
    set("start", start, time);
    // The ONE makes the first message even if that is after the end.
    set("end", Math.max(end, start + Math.max(least, most - 1)), time);
  }
  set("prefix", get("prefix").text, get("prefix"));
  setTtl([...path, "ttl"], ttlOf(hostsIn(get("hosts"), groups).groups, get("hosts")), draft);
}

function startsInTime(section: string, settings: Settings): boolean {
  const [start = 0] = settings.find(`${section}.time`)?.numbers(2) ?? [];
  return start + settings.get(`${section}.interval`).numbers()[0] <= settings.get("Scenario.endTime").number;
}

export function addMessages(
  { generators, file }: { generators: readonly string[]; file: Setting | undefined },
  groups: readonly HostGroup[],
  settings: Settings,
  draft: Draft,
): void {
  const active = generators.filter((section) => startsInTime(section, settings));
  if (file) {
    draft.set(["content", "files"], file.file, file);
    setTtl(["content", "ttl"], ttlOf(groups, file), draft);
  }
  for (const [place, section] of active.entries())
    addGenerator(section, ["content", "messages", ...(active.length > 1 ? [place] : [])], groups, settings, draft);
  if (file || active.length > 0) return;
  draft.set(["content", "size"], 1);
  draft.warnings.push(settings.get("Events.nrof").remark("no message is made, so only the links are of interest"));
}

const USUAL_BLOCK_SIZE = 1024;
/** A message in this many blocks is well within what the usual code takes. */
const MOST_BLOCKS = 4096;

/** Blocks matter only to protocols that code. Still, a packet must fit every buffer, and a message not have too many. */
export function addBlockSize(
  generators: readonly string[],
  groups: readonly HostGroup[],
  settings: Settings,
  draft: Draft,
): void {
  const largest = Math.max(...generators.flatMap((section) => settings.get(`${section}.size`).numbers()));
  const smallestBuffer = Math.min(...groups.map(({ find }) => find("bufferSize")?.number ?? Infinity));
  const fitting = Math.min(USUAL_BLOCK_SIZE, Math.ceil(smallestBuffer / 2));
  const size = Math.max(fitting, Math.ceil(largest / MOST_BLOCKS));
  if (size !== USUAL_BLOCK_SIZE) draft.set(["content", "blockSize"], size);
}
