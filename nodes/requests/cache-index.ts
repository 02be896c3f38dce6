import type { Random } from "../../src/base/random.js";
import type { CacheChoice, CachePolicy } from "../../src/scenario/network.js";

/** Files in the order in which a policy would evict them. */
interface Order {
  add(file: number): void;
  /** The file has been asked for. With `isRequest` false, a protocol has only fetched it again. */
  use(file: number, isRequest: boolean): void;
  remove(file: number): void;
  /** There must be a file. */
  first(): number;
}

function byTime(isRenewedByUse: boolean): Order {
  const files = new Set<number>();
  return {
    add: (file) => files.add(file),
    use: (file) => isRenewedByUse && files.delete(file) && files.add(file),
    remove: (file) => files.delete(file),
    first: () => files.values().next().value as number,
  };
}

/** The fewest requests since it came in, and among those the least recently used. */
function byCount(): Order {
  const counts = new Map<number, number>();
  const withCount = new Map<number, Set<number>>();
  const put = (file: number, count: number): void => {
    counts.set(file, count);
    withCount.set(count, (withCount.get(count) ?? new Set<number>()).add(file));
  };
  const remove = (file: number): number => {
    const count = counts.get(file) as number;
    const alike = withCount.get(count) as Set<number>;
    counts.delete(file);
    alike.delete(file);
    if (alike.size === 0) withCount.delete(count);
    return count;
  };
  return {
    add: (file) => put(file, 0),
    use: (file, isRequest) => put(file, remove(file) + Number(isRequest)),
    remove,
    first: () => (withCount.get(Math.min(...withCount.keys())) as Set<number>).values().next().value as number,
  };
}

function atRandom(random: Random): Order {
  const files: number[] = [];
  const places = new Map<number, number>();
  return {
    add: (file) => places.set(file, files.push(file) - 1),
    use: () => {},
    remove(file) {
      const place = places.get(file) as number;
      const last = files.pop() as number;
      if (last !== file) files[place] = last;
      places.set(last, place);
      places.delete(file);
    },
    first: () => files[Math.floor(random.double() * files.length)],
  };
}

const ORDERS: Record<CachePolicy, (random: Random) => Order> = {
  lru: () => byTime(true),
  fifo: () => byTime(false),
  lfu: byCount,
  random: atRandom,
  // It is filled once, and never evicts.
  popular: () => byTime(false),
};

/** Which files a cache has room set aside for. It is never over its size. */
export class CacheIndex {
  readonly size: number;
  readonly policy: CachePolicy;
  used = 0;
  /** The size of each file, in the order in which they came in. */
  readonly #sizes = new Map<number, number>();
  readonly #order: Order;

  constructor({ size, policy }: CacheChoice, random: Random) {
    this.size = size;
    this.policy = policy;
    this.#order = ORDERS[policy](random);
  }

  get files(): number[] {
    return [...this.#sizes.keys()];
  }

  has(file: number): boolean {
    return this.#sizes.has(file);
  }

  hasRoomFor(size: number): boolean {
    return this.used + size <= this.size;
  }

  /** There must be room for it. */
  add(file: number, size: number): void {
    this.#sizes.set(file, size);
    this.#order.add(file);
    this.used += size;
  }

  use(file: number, isRequest: boolean): void {
    if (this.has(file)) this.#order.use(file, isRequest);
  }

  remove(file: number): void {
    this.used -= this.#sizes.get(file) as number;
    this.#sizes.delete(file);
    this.#order.remove(file);
  }

  /** The file that the policy evicts next. The cache must not be empty. */
  get victim(): number {
    return this.#order.first();
  }
}
