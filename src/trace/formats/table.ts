import { positionFormat } from "./position-table.js";

/** What a file is taken for if it is certainly nothing else. */
export const table = positionFormat({ title: "a table of positions", fit: () => undefined });
