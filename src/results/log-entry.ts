import type { LinkQuality } from "../radio/air/frames.js";

/** One line of a node's decode log. docs/run-folder.md describes the fields. */
export type LogEntry = { t: number } & (
  | { event: "enter"; velocity: number }
  | { event: "link-up"; peer: string; radio?: string }
  | ({
      event: "link-down";
      peer: string;
      radio?: string;
      sent: number;
      received: number;
      innovative: number;
      starved: number;
      lost: number;
      unsent?: number;
      rank: number;
    } & Partial<LinkQuality>)
  | {
      event: "packet";
      id: number;
      from: string;
      hops: number;
      innovative: boolean;
      rank: number;
      vector: string;
      crc32: number | null;
      generation?: number;
      /** Of a packet that is a whole file. */
      blocks?: number;
      file?: string;
      wanted?: false;
    }
  | { event: "decoded"; sha256: string | null; packets: number; file?: string }
  | { event: "drop"; id: number; cause: "full" | "expired" | "protocol"; file?: string }
  | { event: "request"; file: string; deadline: number | null }
  | { event: "asked"; peer: string; file: string; found: "hit" | "delayed hit" | "miss" }
  | { event: "fetch"; file: string; from: string; blocks: number }
  | { event: "fetched"; file: string; from: string }
  | { event: "evict"; file: string; cause: "full" | "expired" | "protocol" }
  | { event: "log"; name: string; details?: unknown }
  | { event: "metrics"; values: Record<string, number> }
  | { event: "leave"; rank: number; dropped?: number; expired?: number }
);
