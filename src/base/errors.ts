/** What the user gave is wrong. The message names the place and the cause. Exit code 2. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** A run or a check failed. Exit code 1. */
export class RunError extends Error {
  override readonly name = "RunError";
}

/** The user asked to stop. Exit code 130. */
export class Interrupted extends Error {
  override readonly name = "Interrupted";
}

/** Whether the error is one of those above, and so no bug. */
export function isExpected(error: unknown): error is Error {
  return error instanceof InputError || error instanceof RunError || error instanceof Interrupted;
}

/** Rejects once the signal is aborted, which it may be already. */
export function interruption(signal: AbortSignal | undefined, message: string): Promise<never> {
  return new Promise((_, reject) => {
    const interrupt = (): void => reject(new Interrupted(message));
    if (signal?.aborted) interrupt();
    signal?.addEventListener("abort", interrupt);
  });
}

const CAUSES: Record<string, string> = {
  EACCES: "permission denied",
  EEXIST: "a file of that name is in the way",
  EADDRINUSE: "the port is in use",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than this user may make one",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "part of the path is not a folder",
  EPERM: "permission denied",
  EROFS: "the disk is read-only",
};

export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Why an operation failed, in words that can follow a colon. */
export function causeOf(error: unknown): string {
  return CAUSES[systemCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}

/** Passes on each warning the first time that it is given. */
export function onceEach(warn: ((message: string) => void) | undefined): (message: string) => void {
  const given = new Set<string>();
  return (message) => {
    if (!given.has(message)) warn?.(message);
    given.add(message);
  };
}
