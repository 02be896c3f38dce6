import fc from "fast-check";
import { expect, it } from "vitest";
import { movementOf, readAsTrace, tableOf } from "../../support/traces.js";

const coordinate = fc.integer({ min: -150, max: 150 });
/** A node's first time, and then for each sample the seconds since the last, x and y. */
const walks = fc.array(
  fc.tuple(
    fc.nat(30),
    fc.array(fc.tuple(fc.integer({ min: 1, max: 10 }), coordinate, coordinate), {
      minLength: 1,
      maxLength: 30,
      size: "max",
    }),
  ),
  { minLength: 2, maxLength: 5 },
);

it("finds the links that dense sampling finds, and none in a gap", async () => {
  await fc.assert(
    fc.asyncProperty(walks, async (given) => {
      const tracks = given.map(([first, moves]) => {
        let time = first;
        return moves.map(([seconds, x, y]) => {
          time += seconds;
          return [time, x, y];
        });
      });
      const rows = tracks.flatMap((track, id) => track.map((sample) => [id, ...sample]));
      const { links } = await readAsTrace(tableOf(rows), { maxGap: 8, maxSpeed: 1000, units: "m" });
      expect(links.map((link) => link[2])).toEqual(links.map((link) => link[2]).sort((a, b) => a - b));
      const place = (track, time) => {
        const next = track.findIndex(([at]) => at > time);
        if (next < 1 || track[next][0] - track[next - 1][0] > 8) return [Number.NaN, Number.NaN];
        const [[t0, x0, y0], [t1, x1, y1]] = [track[next - 1], track[next]];
        return [x0 + ((x1 - x0) * (time - t0)) / (t1 - t0), y0 + ((y1 - y0) * (time - t0)) / (t1 - t0)];
      };
      for (const [b, other] of tracks.entries()) {
        for (const [a, one] of tracks.slice(0, b).entries()) {
          const own = links.filter((link) => link.slice(0, 2).sort().join() === `${a},${b}`);
          for (const [index, link] of own.slice(1).entries()) expect(link[2]).toBeGreaterThan(own[index][3]);
          for (let time = 0.0123457; time < 340; time += 0.05) {
            const [[x0, y0], [x1, y1]] = [place(one, time), place(other, time)];
            const found = own.some(([, , open, close]) => open <= time && time <= close);
            if (found !== Math.hypot(x1 - x0, y1 - y0) <= 100) expect.fail(`${a}, ${b} at ${time}: ${found}`);
          }
        }
      }
    }),
  );
});

it.each([1, 1000])("gives a highway's links from that highway sampled every %d s", async (period) => {
  // No infostation stands at an entrance, since a ramp is linked to its infostation alone.
  const road = { length: 3000, infostations: [50, 1700] };
  const highway = await movementOf({ road, duration: 200, radio: { range: 100 }, traffic: { rate: 0.3 } });
  const rows = highway.vehicles.flatMap(({ id, enter, leave, velocity }) => {
    const times = Array.from({ length: Math.ceil((leave - enter) / period - 1e-6) }, (_, n) => enter + n * period);
    return [...times, leave].map((t) => [id, t, (velocity > 0 ? 0 : 3000) + velocity * (t - enter), 0]);
  });
  const { links } = await readAsTrace(
    tableOf(rows),
    {},
    road.infostations.map((x) => [x, 0]),
  );
  const byPair = (list) =>
    list.toSorted((one, other) => `${one[0]} ${one[1]}`.localeCompare(`${other[0]} ${other[1]}`));
  expect(links.length).toBeGreaterThan(1000);
  expect(byPair(links)).toEqual(
    byPair(highway.links).map(([a, b, open, close]) => [a, b, expect.closeTo(open, 6), expect.closeTo(close, 6)]),
  );
});

it.each([
  [["nobody"], 'the trace has no node "nobody"'],
  [["a", "a"], "this node is named twice"],
  [[{ latitude: 1, longitude: 1 }], "the trace is not in degrees"],
  [[[1]], "must be [x, y]"],
])("refuses the infostations %j", async (sites, message) => {
  await expect(readAsTrace("id,t,x,y\na,0,0,0\na,1,9,0", {}, sites)).rejects.toThrow(message);
});
