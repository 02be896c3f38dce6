import { positionFormat } from "../table/positions.js";

/** What a file is taken for if it is certainly nothing else. */
export const table = positionFormat({ title: "a table of positions", fit: () => undefined });
