import { LIMITS } from "../base/limits.js";

/** Why a node cannot have this id, if it cannot. */
export function whyNoId(id: string): string | undefined {
  if (id === "" || id.length > LIMITS.idLength) return `must have 1 to ${LIMITS.idLength} characters`;
  return /[\p{Cc}\p{Cs}]/u.test(id) ? "must not hold a control character" : undefined;
}

export function infostationId(index: number): string {
  return `infostation-${index}`;
}
