// What to say of the files and messages that a run's results leave out.
import { counted, firstFew } from "../base/numbers.js";
import type { FileSpec } from "../scenario/files/content.js";

/** `unmade` has the numbers of the files that never come into being. */
export function unmadeWarnings(files: readonly FileSpec[], unmade: ReadonlySet<number>): string[] {
  const all = [...unmade].map((number) => files[number]);
  const sourceless = all.filter(({ answers }) => answers === undefined);
  const unanswerable = all.filter(({ answers }) => answers !== undefined && !unmade.has(answers));
  const named = (some: readonly FileSpec[]): string => firstFew(some.map(({ id }) => id));
  const warnings: string[] = [];
  if (sourceless.length > 0) {
    const kind = sourceless.every((file) => file.for) ? "message" : "file";
    const cause =
      sourceless.length > 1 ? "are never made, since their sources are" : "is never made, since its source is";
    warnings.push(
      `${counted(sourceless.length, kind)} ${cause} not there at the time: ${named(sourceless)}. The results leave out what is never made`,
    );
  }
  if (unanswerable.length > 0) {
    const count = counted(unanswerable.length, "response");
    warnings.push(
      `Only a message from one vehicle to another is answered, which leaves out ${count}: ${named(unanswerable)}`,
    );
  }
  if (files.some(({ answers, expires }) => answers !== undefined && expires < Infinity)) {
    const limit =
      "but nodes carry it until twice the ttl after its request was made, so it may take more room than in The ONE";
    warnings.push(`A response counts as delivered only within its own ttl, ${limit}`);
  }
  return warnings;
}
