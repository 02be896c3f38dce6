export type Code = { name: "uniform" } | { name: "lt"; c: number; delta: number; decoder: "rank" };

export interface FileLayout {
  size: number;
  blockSize: number;
  /** K */
  blocks: number;
  code: Code;
}

/** What every node knows of the file without having it. */
export interface FileDescription extends FileLayout {
  sha256: string;
}
