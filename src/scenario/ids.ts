import * as z from "zod";
import { LIMITS } from "../base/limits.js";
import type { Road } from "./scenario.js";

/** Why a node cannot have this id, if it cannot. */
export function whyNoId(id: string): string | undefined {
  if (id === "" || id.length > LIMITS.idLength) return `must have 1 to ${LIMITS.idLength} characters`;
  return /[\p{Cc}\p{Cs}]/u.test(id) ? "must not hold a control character" : undefined;
}

export function infostationId(index: number): string {
  return `infostation-${index}`;
}

export function infostationIds(road: Pick<Road<unknown>, "infostations" | "infostationIds">): string[] {
  return road.infostationIds ?? road.infostations.map((_, index) => infostationId(index));
}

/** An id, which YAML may have read as a number. */
export const name = z
  .union([z.string(), z.number()], { error: "must be text" })
  .transform(String)
  .superRefine((id, context) => {
    const message = whyNoId(id);
    if (message !== undefined) context.addIssue({ code: "custom", message });
  });

export const names = z
  .union([name, z.array(name).min(1)], { error: "must be a name, or a list of names" })
  .transform((written) => [written].flat());

export const isPattern = (text: string): boolean => /[*?]/.test(text);

/** In a pattern, * stands for any characters and ? for one. */
export function matcher(pattern: string): (id: string) => boolean {
  const parts = pattern.split("*").map((part) => part.replace(/[\\^$.|+()[\]{}]/g, "\\$&").replaceAll("?", "."));
  // Each part but the last is taken where it first fits, so that no pattern is slow.
  const middle = parts.slice(1, -1).map((part, index) => `(?=(.*?${part}))\\${index + 1}`);
  const expression = new RegExp(`^${parts[0]}${middle.join("")}${parts.length > 1 ? `.*${parts.at(-1)}` : ""}$`, "su");
  return (id) => expression.test(id);
}

/** To The ONE, p12 and c12 are both host 12. */
export const oneHost = (written: string): string => /^\D*?0*(\d+)$/.exec(written)?.[1] ?? written;
