// GeoLife: six lines of text, then `latitude,longitude,0,height,days,date,time`. A user has a folder of such files.
import { isSerialDay } from "../../table/dates.js";
import { bareRows, certainIf, mostOf } from "./format.js";
import { positionFormat } from "./position-table.js";

const isRow = (cells: string[]): boolean =>
  cells.length === 7 && isSerialDay(Number(cells[4])) && cells[6].includes(":");

export const geolife = positionFormat({
  title: "GeoLife trajectories",
  fit: (head) => certainIf(mostOf(bareRows(head), isRow)),
  roles: () => ({ date: 5, time: 6, longitude: 1, latitude: 0 }),
  rules: { keepFirst: true },
  hasPreamble: true,
  vehicle(name) {
    const [, user] = /^(?:.*\/)??([^/]*)\/?Trajectory\/[^/]*$/i.exec(name) ?? [];
    return user === "" ? "car-1" : user;
  },
});
