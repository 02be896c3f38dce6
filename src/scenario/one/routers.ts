// The ONE's routers and their settings, as built-in protocols.
import type { Draft } from "./draft.js";
import type { HostGroup } from "./host-groups.js";
import type { Setting, Settings } from "./settings.js";

/** Our name for each of its routers. */
export const ROUTERS = new Map([
  ["DirectDeliveryRouter", "direct"],
  ["FirstContactRouter", "first-contact"],
  ["EpidemicRouter", "epidemic"],
  ["SprayAndWaitRouter", "spray-and-wait"],
  ["ProphetRouter", "prophet"],
  ["ProphetV2Router", "prophet-v2"],
  ["MaxPropRouter", "maxprop"],
]);

type Option = [name: string, setting: string, read: (setting: Setting) => unknown];

const asNumber = ({ number }: Setting): number => number;

const PROPHET_OPTIONS: Option[] = [
  ["timeUnit", "secondsInTimeUnit", asNumber],
  ["transitivity", "beta", asNumber],
  ["ageing", "gamma", asNumber],
];

const OPTIONS: Record<string, Option[]> = {
  "spray-and-wait": [
    ["copies", "nrofCopies", asNumber],
    ["binary", "binaryMode", ({ isTrue }) => isTrue],
  ],
  prophet: PROPHET_OPTIONS,
  "prophet-v2": PROPHET_OPTIONS,
  maxprop: [
    ["alpha", "alpha", asNumber],
    // Under The ONE's rule a table forgets a node as soon as it reaches this size, so it keeps one node fewer.
    ["tableSize", "probSetMaxSize", ({ count }) => Math.max(0, count - 1)],
  ],
};

function queueOf({ find }: HostGroup): string {
  const queue = find("sendQueue");
  if (!queue || /^(random|1)$/i.test(queue.text)) return "random";
  if (/^(fifo|2)$/i.test(queue.text)) return "oldest";
  throw queue.refuse("must be 1 or RANDOM, or 2 or FIFO");
}

function addProtocol(path: string[], name: string, group: HostGroup, settings: Settings, draft: Draft): void {
  const [section] = [...ROUTERS].find(([, own]) => own === name) as [string, string];
  draft.set(path, { name, options: { queue: queueOf(group) } });
  for (const [option, key, read] of OPTIONS[name] ?? []) {
    const setting = settings.find(`${section}.${key}`);
    if (setting) draft.set([...path, "options", option], read(setting), setting);
  }
}

/** `name` is one of ours. Groups may differ in their queue, and it is then still one protocol. */
export function addRouter(name: string, groups: readonly HostGroup[], settings: Settings, draft: Draft): void {
  addProtocol(["protocol"], name, groups[0], settings, draft);
  for (const group of groups.filter((one) => queueOf(one) !== queueOf(groups[0])))
    addProtocol(["groups", group.name, "protocol"], name, group, settings, draft);
}
