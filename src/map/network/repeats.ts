import type { Roads, Segment } from "../geometry/roads.js";

/** Makes one segment of all those between the same two points, with the highest limit in each direction. */
export function withoutRepeats({ points, segments }: Roads): Roads {
  const byEnds = new Map<number, Segment>();
  for (const segment of segments) {
    const { from, to, forward, backward } = segment;
    const ends = Math.min(from, to) * points.length + Math.max(from, to);
    const known = byEnds.get(ends);
    if (!known) {
      byEnds.set(ends, segment);
      continue;
    }
    const isReversed = known.from !== from;
    byEnds.set(ends, {
      ...known,
      forward: Math.max(known.forward, isReversed ? backward : forward),
      backward: Math.max(known.backward, isReversed ? forward : backward),
    });
  }
  return { points, segments: [...byEnds.values()] };
}
