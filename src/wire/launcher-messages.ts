// What an orchestrator says with each launcher: the `twohop host` command, which starts and ends a host on its machine.

/** A launcher's routing id starts with this. A host's is its number. */
export const LAUNCHER = "launcher-";

export type LauncherReport =
  { type: "join"; version: string; machine: string } | { type: "ended"; what: string; signal?: string | null };

export type LauncherOrder =
  | { type: "ping" }
  | {
      type: "start";
      host: number;
      allowed: string[];
      timeout: number;
      files: [path: string, bytes: Uint8Array][];
      links?: Record<string, string>;
    }
  /** With no failure, the run is complete. */
  | { type: "end"; failure: string | null };
