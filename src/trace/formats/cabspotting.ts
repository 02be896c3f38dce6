// San Francisco's taxis: a file a cab, of `latitude longitude occupied time`.
import { bareRows, mostOf } from "./format.js";
import { positionFormat } from "./position-table.js";

const isRow = ([latitude, longitude, occupied, time, ...rest]: string[]): boolean =>
  rest.length === 0 &&
  Math.abs(Number(latitude)) <= 90 &&
  Math.abs(Number(longitude)) <= 180 &&
  /^[01]$/.test(occupied) &&
  /^\d{10}$/.test(time);

export const cabspotting = positionFormat({
  title: "Cabspotting taxis",
  fit(head) {
    const rows = bareRows(head);
    if (!mostOf(rows, isRow)) return undefined;
    // Such a number can be no latitude, which settles the order.
    return mostOf(rows, ([, longitude]) => Math.abs(Number(longitude)) > 90 && /[.,]\d{3}/.test(longitude))
      ? "certain"
      : "likely";
  },
  roles: () => ({ time: 3, longitude: 1, latitude: 0 }),
  rules: { keepFirst: true },
});
