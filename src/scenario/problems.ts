// How the checks of a scenario say which key is wrong, and why.

export type KeyPath = readonly (string | number)[];

/** Something wrong with one key of a scenario. */
export interface Problem {
  path: KeyPath;
  message: string;
}

export type Complain = (path: KeyPath, message: string) => void;

/** Problems whose paths start from the key at `path`, with whole paths. */
export const under = (path: KeyPath, problems: readonly Problem[]): Problem[] =>
  problems.map((problem) => ({ ...problem, path: [...path, ...problem.path] }));
