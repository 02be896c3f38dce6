// Work that will soon be needed, and that can be done early by a host that would otherwise wait. It changes no result.

interface Chore {
  doEarly(): void;
}

export const chores = new Set<Chore>();

/** Does the oldest, if there is any. */
export function doChore(): void {
  for (const chore of chores) {
    chores.delete(chore);
    chore.doEarly();
    return;
  }
}
