// The ONE's groups of hosts, which are numbered from 0 through the groups in order.
import { LIMITS } from "../../base/limits.js";
import { ALL_INFOSTATIONS, DEFAULT_GROUP } from "../scenario.js";
import { type Draft, sizeText } from "./draft.js";
import type { Setting, Settings } from "./settings.js";

export interface HostGroup {
  /** What its own settings start with, such as `Group3`. */
  section: string;
  /** Its name in the scenario. */
  name: string;
  prefix: string;
  /** The number of its first host. */
  first: number;
  count: number;
  /** A setting that the group does not have is taken from `Group`. */
  find(key: string): Setting | undefined;
  get(key: string): Setting;
}

/** Names that mean something else, or that could be those of hosts. */
const isUnfitName = (name: string): boolean =>
  [DEFAULT_GROUP, ALL_INFOSTATIONS].includes(name) || name in {} || /\d$/.test(name);

/** Groups that have no host are left out. */
export function hostGroupsOf(settings: Settings): HostGroup[] {
  const total = settings.get("Scenario.nrofHostGroups");
  if (total.count > LIMITS.groups) throw total.refuse(`may be at most ${LIMITS.groups}`);
  const groups: HostGroup[] = [];
  let first = 0;
  for (let number = 1; number <= total.count; number++) {
    const section = `Group${number}`;
    const find = (key: string): Setting | undefined => settings.find(`${section}.${key}`, `Group.${key}`);
    const get = (key: string): Setting => settings.get(`${section}.${key}`, `Group.${key}`);
    const { count } = get("nrofHosts");
    if (count === 0) continue;
    const prefix = get("groupID").text;
    groups.push({ section, name: prefix, prefix, first, count, find, get });
    first += count;
  }
  if (groups.length === 0) throw total.refuse("no group has any hosts");
  const isShared = (name: string): boolean => groups.filter(({ prefix }) => prefix === name).length > 1;
  return groups.map((group) =>
    isShared(group.name) || isUnfitName(group.name) ? { ...group, name: `${group.section}-${group.name}` } : group,
  );
}

export function addGroups(groups: readonly HostGroup[], draft: Draft): void {
  for (const { name, prefix, count, find, get } of groups) {
    const buffer = find("bufferSize");
    draft.set(["groups", name], {}, get("groupID"));
    draft.set(["groups", name, "count"], count, get("nrofHosts"));
    draft.set(["groups", name, "prefix"], prefix, get("groupID"));
    if (buffer) draft.set(["groups", name, "buffer"], sizeText(buffer.number), buffer);
  }
}

/** The groups that have some of the hosts in a range, and the names of those hosts or of their whole groups. */
export function hostsIn(range: Setting, groups: readonly HostGroup[]): { groups: HostGroup[]; names: string[] } {
  const [from, upper] = range.numbers(2);
  // A range leaves out its upper end, unless that is also its lower one.
  const until = upper === from ? from + 1 : upper;
  const total = groups.reduce((sum, { count }) => sum + count, 0);
  if (!(Number.isInteger(from) && Number.isInteger(until) && from >= 0 && from < until))
    throw range.refuse("must be two hosts' numbers, with the lower one first");
  if (until > total) throw range.refuse(`names hosts up to ${until - 1}, but the last host is ${total - 1}`);
  const touched = groups.filter(({ first, count }) => first < until && first + count > from);
  const names = touched.flatMap(({ name, prefix, first, count }) => {
    const start = Math.max(from, first);
    const length = Math.min(until, first + count) - start;
    return length === count ? [name] : Array.from({ length }, (_, index) => `${prefix}${start + index}`);
  });
  return { groups: touched, names };
}
