// What a program is told once: of each node as it starts, and of the run's files.
import type { Settings } from "../../src/wire/messages.js";
import type { Agent } from "../agent/agent.js";
import { contentKeys } from "./several-files.js";

export function roleOf({ view, files: { holdings } }: Agent): object {
  return {
    group: view.group ?? null,
    relays: view.relays,
    addressedGroups: view.addressedGroups,
    ...contentKeys(view),
    onlyMessages: view.onlyMessages,
    wholeMessages: view.wholeMessages,
    buffer: view.buffer?.size ?? null,
    policy: view.buffer?.policy ?? null,
    radios: view.radios,
    onDemand: view.onDemand,
    cache: view.cache ? { size: view.cache.size, policy: view.cache.policy } : null,
    has: holdings.ownOrWanted.filter((file) => holdings.isOwn(file)),
    wants: [...holdings.wants],
  };
}

export function filesOf({ files }: Settings): object[] {
  return files.map((file) => ({
    id: file.id,
    size: file.size,
    blocks: file.blocks,
    popularity: file.popularity,
    createdAt: file.at,
    expiresAt: file.expires,
    for: file.for,
    isForAny: file.isForAny,
    isMessage: file.isMessage,
    field: file.code.field ?? 2,
    generation: Math.min(file.blocks, file.code.generation ?? file.blocks),
  }));
}
