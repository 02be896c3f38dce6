// Requests, and the network behind the road: the server, its wires, and the infostations' caches.

/** The id of the node that has every file with no `source`, and the names of the two kinds of wire that lead to it. */
export const SERVER = "server";
export const BACKHAUL = "backhaul";
export const CELLULAR = "cellular";

/** A link that needs no radio range, and loses nothing. */
export interface Wire {
  /** In each direction. */
  bitRate: number;
  /** One way, in seconds. */
  delay: number;
}

export interface Backhaul extends Wire {
  /** Whether infostations are wired to each other too. By default they are if the protocol is the user's own. */
  mesh?: boolean;
}

export interface Cellular extends Wire {
  /** The bits a second that the server can send to all vehicles together. By default there is no limit. */
  capacity?: number;
  /** Whether a vehicle fetches what it still lacks at a deadline. */
  fallback: boolean;
}

export const CACHE_POLICIES = ["lru", "lfu", "fifo", "random", "popular"] as const;
export type CachePolicy = (typeof CACHE_POLICIES)[number];

export interface CacheChoice {
  size: number;
  policy: CachePolicy;
}

/** Each vehicle's requests as a Poisson process, or the path of a table of requests. */
export type Requests = { rate: number; deadline?: number } | string;
