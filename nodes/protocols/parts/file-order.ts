// A node is told of files that come together in the order of the scenario's list. No built-in may favour that order.
import type { File, Node } from "../../api/protocol.js";

/** The stream from which the order of files is drawn. It is apart, so that a protocol's other draws stay as they are. */
export const orderStream = (node: Node<unknown>, part: string): (() => number) =>
  node.randomStream(`order of files, ${part}`);

/** Returns a function that takes items one by one. `handle` gets all those of one moment together, at that moment. */
export function batchedByMoment<Item>(node: Node<unknown>, handle: (items: Item[]) => void): (item: Item) => void {
  const items: Item[] = [];
  return (item) => {
    if (items.push(item) === 1) node.after(0, () => handle(items.splice(0)));
  };
}

/** Fisher and Yates's shuffle, in place. */
export function shuffle<Item>(items: Item[], random: () => number): Item[] {
  for (let last = items.length - 1; last > 0; last--) {
    const drawn = Math.floor(random() * (last + 1));
    [items[last], items[drawn]] = [items[drawn], items[last]];
  }
  return items;
}

/** The oldest first, and those of one age in random order. It sorts in place. */
export function byAge(files: File[], random: () => number): File[] {
  return shuffle(files, random).sort(
    (one, other) => Number(one.createdAt > other.createdAt) - Number(one.createdAt < other.createdAt),
  );
}
