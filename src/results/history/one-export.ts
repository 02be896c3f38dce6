import { endOfStep, roundTime } from "../../base/time.js";
import { delayComment, nameComment } from "../../trace/formats/contacts/one-contacts.js";
import { infostationsOf, type Run } from "../folder/read-run.js";
import { nodesOf } from "./node-history.js";

/** A run's contacts as lines of events for The ONE, whose hosts are numbers and whose time starts at 0. */
export function oneEvents(run: Run): string[] {
  const infostations = infostationsOf(run);
  const hosts = new Map([...new Set([...infostations, ...nodesOf(run)])].map((id, host) => [id, host]));
  const contacts = run.contacts();
  const { step } = run.scenario;
  const delay = endOfStep(Math.ceil(Math.max(0, -(contacts[0]?.open ?? 0)) / step), step);
  const events = contacts.flatMap(({ a, b, open, close }) => {
    const pair = `CONN ${hosts.get(a)} ${hosts.get(b)}`;
    return [
      { time: close, up: 0, text: `${pair} down` },
      { time: open, up: 1, text: `${pair} up` },
    ];
  });
  events.sort((one, other) => one.time - other.time || one.up - other.up);
  const shown = (time: number): string =>
    roundTime(time + delay)
      .toFixed(9)
      .replace(/\.?0+$/, "");
  return [
    ...(delay > 0 ? [delayComment(delay)] : []),
    ...[...hosts].map(([id, host]) => nameComment(host, host < infostations.length ? "infostation" : "vehicle", id)),
    ...events.map(({ time, text }) => `${shown(time)} ${text}`),
  ];
}
