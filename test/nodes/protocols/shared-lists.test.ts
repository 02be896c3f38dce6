// The lists that spare a node some work for each peer or each file, against plain ones.
import fc from "fast-check";
import { expect, it } from "vitest";
import { IdSet } from "../../../nodes/api/protocol.js";
import { Carousel } from "../../../nodes/packets/carousel.js";
import { News } from "../../../nodes/protocols/parts/news.js";
import { Offers } from "../../../nodes/protocols/parts/offers.js";

const actions = (...kinds) =>
  fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(999)), { maxLength: 400, size: "max" });

it("offers what a copy of the list would", () => {
  fc.assert(
    fc.property(actions("add", "add", "skip", "take", "take", "follow"), (steps) => {
      let source = [-1, -2];
      const plain = [...source];
      const offers = new Offers(source);
      for (const [item, [kind, number]] of steps.entries()) {
        if (kind === "skip") offers.skipNext();
        if (kind === "add") plain.push(item);
        if (kind === "add" || kind === "skip") source.push(item);
        if (kind === "follow") {
          source = source.filter((one) => one % 2 === 0);
          offers.follow(source);
        }
        if (kind !== "take" || plain.length === 0) continue;
        const place = number % offers.length;
        expect([offers.length, offers.take(place)]).toEqual([plain.length, plain[place]]);
        plain[place] = plain.at(-1);
        plain.pop();
      }
    }),
  );
});

it("tells each peer what a set of its own would", () => {
  fc.assert(
    fc.property(actions("add", "add", "add", "take", "toggle"), (steps) => {
      const news = new News();
      const plain = new Map();
      for (const [index, [kind, number]] of steps.entries()) {
        const link = `link ${number % 3}`;
        if (kind === "add") {
          const id = (index * 7) % 401;
          news.add(id, link);
          for (const [other, set] of plain) if (other !== link) set.add(id);
        } else if (!plain.has(link)) {
          news.open(link);
          plain.set(link, new IdSet());
        } else if (kind === "take") {
          expect(news.takeRuns(link) ?? []).toEqual(plain.get(link).toRuns());
          plain.get(link).clear();
        } else {
          news.close(link);
          plain.delete(link);
        }
      }
    }),
  );
});

it("draws the file that a walk through those that exist would", () => {
  const file = fc.record({
    at: fc.constantFrom(-Infinity, 1, 4, 6),
    ttl: fc.constantFrom(2, 5),
    popularity: fc.nat(4),
  });
  fc.assert(
    fc.property(fc.array(file), fc.integer({ min: 1, max: 63 }), (drawn, lot) => {
      const files = drawn.map(({ at, ttl, popularity }) => ({ at, expires: at < 0 ? Infinity : at + ttl, popularity }));
      const carousel = new Carousel(files, { double: () => lot / 64 });
      for (const time of [0, 1, 3, 3, 7, 12]) {
        const tickets = files.flatMap(({ at, expires, popularity }, number) =>
          at <= time && time < expires ? Array(popularity).fill(number) : [],
        );
        expect(carousel.draw([...files.keys()], time)).toBe(tickets[Math.floor((lot / 64) * tickets.length)]);
      }
    }),
  );
});
