import { statSync } from "node:fs";

/** A text that changes whenever the file is written, made or removed. */
export function stampOf(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false });
  return JSON.stringify([path, status?.mtimeMs, status?.size]);
}

/** Makes a reader that keeps its last result, and reads again only for another file or one that has changed. */
export function keepingLastFile<Result>(read: (path: string) => Result): (path: string) => Result {
  let last: { stamp: string; result: Result } | undefined;
  return (path) => {
    const stamp = stampOf(path);
    if (last?.stamp !== stamp) last = { stamp, result: read(path) };
    return last.result;
  };
}
