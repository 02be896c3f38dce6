import fc from "fast-check";
import { expect, it } from "vitest";
import { Place, Places } from "../../../src/radio/space/places.js";

it("finds every node that is within reach, as a search of all does", () => {
  const point = fc.tuple(fc.integer({ min: -300, max: 300 }), fc.integer({ min: -300, max: 300 }));
  const walks = fc.array(fc.array(point, { minLength: 2, maxLength: 4 }), { minLength: 2, maxLength: 25, size: "max" });
  fc.assert(
    fc.property(walks, fc.constantFrom(0.7, 30), (points, seconds) => {
      const places = new Places(120);
      const nodes = points.map((_, number) => ({ number, place: new Place() }));
      for (const [number, walk] of points.entries()) {
        for (const [n, [x1, y1]] of walk.slice(1).entries())
          places.add(nodes[number], {
            start: n * seconds,
            end: (n + 1) * seconds,
            x0: walk[n][0],
            y0: walk[n][1],
            x1,
            y1,
          });
      }
      for (let time = 0; time < 3 * seconds; time += seconds / 3.3) {
        const [leg, share] = [Math.floor(time / seconds), (time / seconds) % 1];
        const at = points.map((walk) => walk[leg + 1]?.map((to, axis) => walk[leg][axis] * (1 - share) + to * share));
        const within = at.flatMap((p, n) =>
          n > 0 && p && at[0] && Math.hypot(p[0] - at[0][0], p[1] - at[0][1]) <= 120 ? [n] : [],
        );
        expect(places.near(nodes[0], time).map(({ number }) => number)).toEqual(expect.arrayContaining(within));
      }
    }),
  );
});
