// Says where a user's protocol went wrong.
import { fileURLToPath } from "node:url";
import { causeOf } from "../../src/base/errors.js";
import { closest } from "../../src/base/suggestion.js";
import { installedPath } from "../../src/system/installation.js";
import { isHookName } from "./hooks.js";
import type { Behaviour } from "./types.js";

/** A slip for one of these is refused. One for a later hook gets a warning, since it may be a working protocol's helper. */
const FIRST_HOOKS: readonly string[] = ["onLinkUp", "next", "onPacket", "onMessage", "onLinkDown"];

const FRAME = /^ +at (?:(.*?) \()?((?:file:|\/|[A-Za-z]:[/\\]).*):(\d+):\d+\)?$/gm;

/** The calls on an error's stack that are no part of twohop or Node, the innermost first. */
function framesOf(error: unknown): { name?: string; line: string; isPackage: boolean }[] {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  return [...stack.matchAll(FRAME)].flatMap(([, name, place, line]) => {
    const file = place.startsWith("file:") ? fileURLToPath(place) : place;
    if (file.startsWith(installedPath("dist")) || /node_modules.jiti\b/.test(file)) return [];
    return { name: name?.replace(/^Object\./, ""), line: `${file}:${line}`, isPackage: file.includes("node_modules") };
  });
}

/** The innermost file and line of an error's stack that belongs to the user. */
export function userLine(error: unknown): string | undefined {
  return framesOf(error).find(({ isPackage }) => !isPackage)?.line;
}

/** The user's line and the cause. Below them, the user's whole stack, if there is more to it. */
export function describeFault(error: unknown): string {
  const line = userLine(error);
  const frames = framesOf(error);
  if (line === undefined) return causeOf(error);
  const calls = frames.map(({ name, line: place }) => `    at ${name ? `${name} (${place})` : place}`);
  return [`${line}: ${causeOf(error)}`, ...(calls.length > 1 ? calls : [])].join("\n");
}

/** A misspelt hook would never be called, and the run would be silently wrong. */
export function checkedBehaviour(returned: unknown): Behaviour {
  if (typeof returned !== "object" || returned === null || returned instanceof Promise) {
    throw new TypeError("vehicle() and infostation() must return an object of hooks, such as { next(link) {} }");
  }
  for (const key of Object.keys(returned)) {
    const hook = isHookName(key) || !key.startsWith("on") ? undefined : closest(key, FIRST_HOOKS);
    if (hook !== undefined) throw new TypeError(`no hook is called ${key}. Did you mean ${hook}?`);
  }
  return returned;
}
