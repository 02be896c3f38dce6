// How tables write a place, whether of a vehicle or of an infostation.

/** The usual names of the columns. */
export const PLACE_NAMES = {
  x: [/^(x|(pos|position|coord|location)x|x(pos|position|coord|center|centre)|east|easting)$/],
  y: [/^(y|(pos|position|coord|location)y|y(pos|position|coord|center|centre)|north|northing)$/],
  longitude: [/^(gps|position|pos)?(lon|lng|long|longitude)$/],
  latitude: [/^(gps|position|pos)?(lat|latitude)$/],
  position: [/^(the)?(geom|geometry|wkt|point|position|location)$/],
};

/** A point as well-known text. */
export const POINT = /^(?:SRID=\d+;)?POINT\s*(?:Z|M|ZM)?\s*\(\s*(\S+)\s+([^\s)]+)[^)]*\)$/i;
