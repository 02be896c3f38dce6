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

export const isOnGlobe = (longitude: number, latitude: number): boolean =>
  Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90;

/** From one longitude to another, the short way round. */
export const eastOf = (from: number, to: number): number => ((to - from + 900) % 360) - 180;

/** From the coordinates of web maps, EPSG:3857, to degrees. Away from the equator, its metres are not real ones. */
export function fromWebMercator(x: number, y: number): [longitude: number, latitude: number] {
  return [x / EQUATOR_RADIUS / RADIANS, Math.atan(Math.sinh(y / EQUATOR_RADIUS)) / RADIANS];
}

/** Metres in a degree, east at the equator and north, under netconvert's --simple-projection. */
const SIMPLE = [111_320, 111_136];

async function projectionOf(parameters: string): Promise<Projection | undefined> {
  if (parameters === "-")
    return (longitude, latitude) => [
      SIMPLE[0] * longitude * Math.cos((latitude * Math.PI) / 180),
      SIMPLE[1] * latitude,
    ];
  // These stand for no projection.
  if (["", "!", "."].includes(parameters)) return undefined;
  const { default: proj4 } = await import("proj4");
  try {
    const { forward } = proj4(parameters);
    return (longitude, latitude) => forward([longitude, latitude]) as [number, number];
  } catch {
    return undefined;
  }
}

/**
 * From degrees to the coordinates of a SUMO network, given the attributes of its <location>. It is undefined if the
 * network has no projection, or one that is not known.
 */
export async function sumoProjection(netOffset: string, projParameter: string): Promise<Projection | undefined> {
  const project = await projectionOf(projParameter);
  const [east = 0, north = 0] = netOffset.split(",").map(Number);
  if (!project) return undefined;
  return (longitude, latitude) => {
    const [x, y] = project(longitude, latitude);
    return [x + east, y + north];
  };
}
