// Says where a user's protocol went wrong.
import { fileURLToPath } from "node:url";
import { causeOf } from "../../src/base/errors.js";
import { closest } from "../../src/base/suggestion.js";
import { installedPath } from "../../src/system/installation.js";
import type { Behaviour } from "./protocol.js";

export const HOOKS: readonly string[] = ["onLinkUp", "next", "onPacket", "onMessage", "onLinkDown"];

/** The innermost file and line of an error's stack that belongs to the user. */
export function userLine(error: unknown): string | undefined {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  for (const [, place, line] of stack.matchAll(/^ +at (?:.*? \()?((?:file:|\/|[A-Za-z]:[/\\]).*):(\d+):\d+\)?$/gm)) {
    const file = place.startsWith("file:") ? fileURLToPath(place) : place;
    if (!file.startsWith(installedPath("dist")) && !file.includes("node_modules")) return `${file}:${line}`;
  }
  return undefined;
}

export function describeFault(error: unknown): string {
  const line = userLine(error);
  return `${line === undefined ? "" : `${line}: `}${causeOf(error)}`;
}

/** A misspelt hook would never be called, and the run would be silently wrong. */
export function checkedBehaviour(returned: unknown): Behaviour {
  if (typeof returned !== "object" || returned === null || returned instanceof Promise) {
    throw new TypeError("vehicle() and infostation() must return an object of hooks, such as { next(link) {} }");
  }
  for (const key of Object.keys(returned)) {
    const hook = HOOKS.includes(key) || !key.startsWith("on") ? undefined : closest(key, HOOKS);
    if (hook !== undefined) throw new TypeError(`no hook is called ${key}. Did you mean ${hook}?`);
  }
  return returned;
}
