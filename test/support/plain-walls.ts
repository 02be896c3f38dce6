// Buildings by the plainest method: every wall is tested against the whole line.

/** Where the line from `a` to `b` crosses the walls of these rings, as shares of it, in order. */
export function crossings(rings, [ax, ay], [bx, by]) {
  const shares = rings.flatMap((ring) =>
    ring.flatMap(([cx, cy], index) => {
      const [dx, dy] = ring[(index + 1) % ring.length];
      const determinant = (bx - ax) * (dy - cy) - (by - ay) * (dx - cx);
      const share = ((cx - ax) * (dy - cy) - (cy - ay) * (dx - cx)) / determinant;
      const along = ((cx - ax) * (by - ay) - (cy - ay) * (bx - ax)) / determinant;
      return share >= 0 && share <= 1 && along >= 0 && along <= 1 ? [share] : [];
    }),
  );
  return shares.sort((one, other) => one - other);
}

export function plainLoss(buildings, from, to, { perWall, perMetre }) {
  let loss = 0;
  for (const { rings } of buildings) {
    const shares = crossings(rings, from, to);
    const startsInside = crossings(rings, from, [1e5, 31_415.9]).length % 2 === 1;
    const ends = [...(startsInside ? [0] : []), ...shares, 1];
    loss += perWall * shares.length;
    for (let index = 1; index < ends.length; index += 2)
      loss += perMetre * (ends[index] - ends[index - 1]) * Math.hypot(to[0] - from[0], to[1] - from[1]);
  }
  return loss;
}

/** Star-shaped and mostly concave, within a square of this side around the origin. They may overlap. */
export function randomBuildings(random, count, side) {
  return Array.from({ length: count }, (_, number) => {
    const [x, y] = randomPoint(random, side);
    const corners = 4 + Math.floor(8 * random.double());
    const ring = Array.from({ length: corners }, (_, corner) => {
      const angle = (2 * Math.PI * (corner + 0.9 * random.double())) / corners;
      const radius = 3 + 27 * random.double();
      return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    });
    return { name: `building ${number}`, rings: [ring] };
  });
}

export const randomPoint = (random, side) => [side * (random.double() - 0.5), side * (random.double() - 0.5)];

export const wktOf = (buildings) =>
  buildings.map(({ rings: [ring] }) => `POLYGON ((${[...ring, ring[0]].map((one) => one.join(" "))}))`).join("\n");
