// Beijing's taxis: a file a taxi, of `id,date and time,longitude,latitude`.
import { isMoment } from "../../table/dates.js";
import { median } from "../reading/ground.js";
import { bareRows, mostOf } from "./format.js";
import { positionFormat } from "./position-table.js";

const isRow = ([, time, longitude, latitude, ...rest]: string[]): boolean =>
  rest.length === 0 && isMoment(time ?? "") && Math.abs(Number(longitude)) <= 180 && Math.abs(Number(latitude)) <= 90;

export const tDrive = positionFormat({
  title: "T-Drive taxis",
  fit(head) {
    const rows = bareRows(head)?.map((cells) => cells.map((cell) => cell.replace(/^(-?\d+),(?=\d+$)/, "$1.")));
    if (!rows || !mostOf(rows, isRow)) return undefined;
    // Metres would wander further than degrees do, and such a longitude can be no latitude.
    const middle = median(rows.map(([, , longitude]) => Number(longitude)));
    const isNear = ([, , longitude]: string[]): boolean =>
      Math.abs(Number(longitude) - middle) < 1 && /\.\d{2}/.test(longitude);
    return Math.abs(middle) > 90 && mostOf(rows, isNear) ? "certain" : "likely";
  },
  roles: () => ({ id: 0, time: 1, longitude: 2, latitude: 3 }),
  rules: { keepFirst: true },
});
