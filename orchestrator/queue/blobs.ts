// Files in Redis, by the hash of their content, and a worker's copies of them.
import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { link, mkdir, open, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Redis } from "ioredis";
import { makeLinks } from "../../src/inputs/links.js";
import type { Scenario } from "../../src/scenario/scenario.js";
import { withPaths } from "../../src/scenario/scenario-paths.js";
import { mirrored } from "../../src/system/paths.js";
import type { Ticket } from "./connection.js";

const CHUNK_BYTES = 2 ** 20;
/** Since a sweep last wanted it. */
const KEPT_SECONDS = 7 * 86_400;

/** A Redis hash of numbered chunks. Its field "chunks" is written last. */
const keyOf = (hash: string): string => `twohop:blob:${hash}`;

export function textHash(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

/** Does nothing but keep it for longer, if Redis has it already. */
export async function upload(redis: Redis, hash: string, source: { path: string } | { text: string }): Promise<void> {
  const key = keyOf(hash);
  if (!(await redis.hexists(key, "chunks"))) {
    let chunks = 0;
    for await (const chunk of "path" in source
      ? createReadStream(source.path, { highWaterMark: CHUNK_BYTES })
      : [source.text]) {
      await redis.hset(key, chunks++, chunk);
      await redis.expire(key, KEPT_SECONDS);
    }
    await redis.hset(key, "chunks", chunks);
  }
  await redis.expire(key, KEPT_SECONDS);
}

/** Fetches each input once, and lays a job's files out as they stood on the submitter's machine. */
export class InputCache {
  readonly #redis: Redis;
  readonly #folder: string;
  readonly #made = new Map<string, Promise<string>>();

  constructor(redis: Redis, folder: string) {
    this.#redis = redis;
    this.#folder = folder;
  }

  async scenarioOf({ scenario, seed, files, links = {} }: Ticket): Promise<Scenario> {
    const root = await this.#once(`tree-${textHash(JSON.stringify([files, links]))}`, async (folder) => {
      for (const [path, hash] of Object.entries(files)) {
        const blob = await this.#blob(hash);
        const place = mirrored(folder, path);
        await mkdir(dirname(place), { recursive: true });
        await link(blob, place).catch((error) => error.code === "EEXIST" || Promise.reject(error));
      }
      makeLinks(links, (path) => mirrored(folder, path));
    });
    const keys: Scenario = JSON.parse(await readFile(await this.#blob(scenario), "utf8"));
    return withPaths({ ...keys, seed }, (path) => mirrored(root, path));
  }

  #blob(hash: string): Promise<string> {
    return this.#once(`blob-${textHash(hash)}`, async (path) => {
      const chunks = Number(await this.#redis.hget(keyOf(hash), "chunks"));
      const check = createHash("sha256");
      const file = await open(path, "w", 0o700);
      try {
        for (let index = 0; index < chunks; index++) {
          const chunk = (await this.#redis.hgetBuffer(keyOf(hash), String(index))) ?? Buffer.alloc(0);
          check.update(chunk);
          await file.appendFile(chunk);
        }
      } finally {
        await file.close();
      }
      if (check.digest("hex") === hash) return;
      await this.#redis.del(keyOf(hash));
      throw new Error("an input is missing from Redis, or changed while it was sent");
    });
  }

  /** The path of something that `make` has made. After a failure it is tried again. */
  #once(name: string, make: (path: string) => Promise<void>): Promise<string> {
    const path = join(this.#folder, name);
    const made = this.#made.get(name) ?? make(path).then(() => path);
    this.#made.set(name, made);
    made.catch(() => this.#made.delete(name));
    return made;
  }
}
