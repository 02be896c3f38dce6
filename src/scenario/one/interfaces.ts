// The ONE's interfaces, as radios.
import { MAIN_RADIO_NAME } from "../scenario.js";
import { type Draft, sizeText } from "./draft.js";
import type { HostGroup } from "./host-groups.js";
import type { Setting, Settings } from "./settings.js";

/** The settings that name a group's interfaces. */
export function interfacesOf({ get }: HostGroup): Setting[] {
  const names: Setting[] = [];
  for (let number = 1; number <= get("nrofInterfaces").count; number++) names.push(get(`interface${number}`));
  return names;
}

function addRadio(path: string[], name: Setting, settings: Settings, draft: Draft): void {
  const speed = settings.get(`${name.text}.transmitSpeed`);
  draft.set(path, path[0] === "radio" ? { channel: "exclusive", control: "free", roundToStep: true } : {}, name);
  draft.set([...path, "bitRate"], `${sizeText(speed.number)}/s`, speed);
}

/** The links of an event file are on each host's first interface, whatever its range. */
export function addRadioForEvents(groups: readonly HostGroup[], settings: Settings, draft: Draft): void {
  const firsts = groups.map((group) => interfacesOf(group)[0] ?? group.get("interface1"));
  const other = firsts.find(({ text }) => text !== firsts[0].text);
  if (other) throw other.refuse("with CONN events, every group must have the same first interface");
  addRadio(["radio"], firsts[0], settings, draft);
}

export const rangeOf = (name: Setting, settings: Settings): Setting => settings.get(`${name.text}.transmitRange`);

/** An interface with a range of 0 never has a link, and is left out. */
export function addRadios(groups: readonly HostGroup[], settings: Settings, draft: Draft): void {
  /** The radio of each interface. The first is the main one. */
  const radios = new Map<string, string>();
  for (const group of groups) {
    const working = interfacesOf(group).filter((name) => rangeOf(name, settings).number !== 0);
    if (working.length === 0)
      throw group.get("nrofInterfaces").refuse(`the hosts of ${group.section} have no interface with a range above 0`);
    const twice = working.find((name, place) => working.findIndex(({ text }) => text === name.text) < place);
    if (twice) throw twice.refuse(`${group.section} has this interface twice, and a node can have a radio only once`);
    for (const name of working.filter(({ text }) => !radios.has(text))) {
      const isMain = radios.size === 0;
      const radio = isMain
        ? MAIN_RADIO_NAME
        : name.text.replace(new RegExp(`^(${MAIN_RADIO_NAME}|__proto__)$`), "$1-interface");
      const path = isMain ? ["radio"] : ["radios", radio];
      radios.set(name.text, radio);
      addRadio(path, name, settings, draft);
      draft.set([...path, "range"], rangeOf(name, settings).number, rangeOf(name, settings));
    }
    const own = working.map(({ text }) => radios.get(text));
    if (own.length > 1 || own[0] !== MAIN_RADIO_NAME) draft.set(["groups", group.name, "radios"], own, working[0]);
  }
}
