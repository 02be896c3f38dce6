// The connection to Redis, and what a submitter and a worker agree on.
import { Redis } from "ioredis";
import { causeOf, InputError, RunError } from "../../src/base/errors.js";

export const QUEUE = "twohop";

/** A job on the queue. Its inputs are stored beside it, by hash. */
export interface Ticket {
  twohop: string;
  /** The hash of the scenario's JSON, which has the seed 0. */
  scenario: string;
  seed: number;
  /** The hash of each file, by its path on the submitter's machine. */
  files: Record<string, string>;
  links?: Record<string, string>;
  payloads: boolean;
  timeout: number;
}

const CONNECT_MS = 4000;
/** Once connected, a server may be away for this long, as when it restarts. */
const ABSENCE_MS = 10_000;
const PING_MS = 1000;

export interface Connection {
  redis: Redis;
  /** The server, without credentials. */
  name: string;
  /** Rejects once the server has been away for too long. The client itself would wait for ever. */
  lost: Promise<never>;
  close(): void;
}

function nameOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // The URL is not repeated, since a password in a faulty one could be anywhere.
  if (
    !parsed ||
    !/^rediss?:$/.test(parsed.protocol) ||
    parsed.host === "" ||
    !/^\/?\d*$/.test(parsed.pathname) ||
    parsed.hash
  ) {
    throw new InputError(
      "--queue: write redis://HOST:PORT or redis://:PASSWORD@HOST:PORT/DB, with %XX for odd characters",
    );
  }
  return `${parsed.protocol}//${parsed.host}${parsed.pathname}`;
}

export async function openConnection(url: string): Promise<Connection> {
  const name = nameOf(url);
  let redis: Redis;
  try {
    redis = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null, disconnectTimeout: 100 });
  } catch {
    throw new InputError("--queue: a % in the URL must start a code such as %25");
  }
  let cause = "no answer";
  let silentMs = 0;
  let limit = CONNECT_MS;
  let ticker: NodeJS.Timeout | undefined;
  let giveUp: () => void = () => {};
  redis.on("error", (error) => {
    cause = causeOf(error) || cause;
    if (limit === CONNECT_MS) giveUp();
  });
  const lost = new Promise<never>((_, reject) => {
    giveUp = () => reject(new RunError(`cannot reach Redis at ${name}: ${cause}`));
    ticker = setInterval(() => {
      silentMs += PING_MS;
      if (silentMs >= limit) giveUp();
      if (redis.status === "ready")
        redis.ping().then(
          () => (silentMs = 0),
          () => {},
        );
    }, PING_MS);
  });
  lost.catch(() => {});
  const close = (): void => {
    clearInterval(ticker);
    redis.disconnect();
  };
  try {
    await Promise.race([lost, redis.connect().then(() => redis.ping())]);
  } catch (error) {
    close();
    throw error instanceof RunError
      ? error
      : new RunError(`cannot reach Redis at ${name}: ${cause === "no answer" ? causeOf(error) : cause}`);
  }
  limit = ABSENCE_MS;
  return { redis, name, lost, close };
}
