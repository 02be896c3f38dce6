export type Code = { name: "uniform" } | { name: "lt"; c: number; delta: number; decoder: "rank" | "peeling" };

export const LT_DEFAULTS = { name: "lt", c: 0.03, delta: 0.05, decoder: "rank" } as const;

export interface FileLayout {
  size: number;
  /** 0, like the size, where packets are vectors alone. */
  blockSize: number;
  /** K */
  blocks: number;
  code: Code;
}

/** What every node knows of the file without having it. */
export interface FileDescription extends FileLayout {
  sha256: string;
}
