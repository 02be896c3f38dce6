/** From degrees to metres east and north of a centre. */
export type Projection = (longitude: number, latitude: number) => [x: number, y: number];

const RADIANS = Math.PI / 180;
// WGS 84
const EQUATOR_RADIUS = 6_378_137;
const ECCENTRICITY_SQUARED = 6.69437999014e-3;

/** Onto the plane that touches the Earth at the centre. 100 km from it, distances are short by 0.01% at most. */
export function tangentPlane(centreLongitude: number, centreLatitude: number): Projection {
  const sine = Math.sin(centreLatitude * RADIANS);
  const cosine = Math.cos(centreLatitude * RADIANS);
  const place: Projection = (longitude, latitude) => {
    const east = (longitude - centreLongitude) * RADIANS;
    const north = latitude * RADIANS;
    const normal = EQUATOR_RADIUS / Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.sin(north) ** 2);
    const fromAxis = normal * Math.cos(north);
    const alongAxis = normal * (1 - ECCENTRICITY_SQUARED) * Math.sin(north);
    return [fromAxis * Math.sin(east), cosine * alongAxis - sine * fromAxis * Math.cos(east)];
  };
  const [, offset] = place(centreLongitude, centreLatitude);
  return (longitude, latitude) => {
    const [x, y] = place(longitude, latitude);
    return [x, y - offset];
  };
}
