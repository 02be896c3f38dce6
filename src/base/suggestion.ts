import { distance } from "fastest-levenshtein";

/** The candidate that `word` is most likely a slip for, if any is close. */
export function closest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    const edits = distance(typed, candidate.toLowerCase());
    if (edits < least && edits < Math.max(typed.length, candidate.length)) {
      best = candidate;
      least = edits;
    }
  }
  return best;
}

/** A sentence that offers the closest candidate, or else lists them all. */
export function suggestion(word: string, candidates: readonly string[]): string {
  const match = closest(word, candidates);
  if (match !== undefined) return `Did you mean "${match}"?`;
  const shown = candidates.length > 12 ? [...candidates.slice(0, 10), "..."] : candidates;
  return `Expected one of: ${shown.join(", ")}`;
}
