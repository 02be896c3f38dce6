/** Up to this many are sorted by insertion. */
const FEW = 16;

const spare: number[] = [];

/**
 * The same as `items.sort((a, b) => keys[b] - keys[a])`. It is several times as fast, since it calls no function to
 * compare two items, and it passes quickly over what is in order already.
 */
export function sortByFalling(items: number[], keys: readonly number[], start = 0, end = items.length): void {
  if (end - start <= FEW) {
    for (let next = start + 1; next < end; next++) {
      const item = items[next];
      let place = next;
      for (; place > start && keys[items[place - 1]] < keys[item]; place--) items[place] = items[place - 1];
      items[place] = item;
    }
    return;
  }
  const middle = (start + end) >> 1;
  sortByFalling(items, keys, start, middle);
  sortByFalling(items, keys, middle, end);
  if (keys[items[middle - 1]] >= keys[items[middle]]) return;
  let count = 0;
  for (let place = middle; place < end; place++) spare[count++] = items[place];
  for (let left = middle - 1, place = end - 1; count > 0; place--) {
    items[place] = left >= start && keys[items[left]] < keys[spare[count - 1]] ? items[left--] : spare[--count];
  }
}
