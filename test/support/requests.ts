// Small runs with requests, on scripted links.
import { join } from "node:path";
import { scriptLinks } from "../../nodes/host/scripted/script-links.js";
import { scratch } from "./twohop.js";

/** A plain block of 1 KiB on a wire: its header, its number and its payload. */
export const BLOCK_BYTES = 12 + 4 + 1024;

/** `rows` are [time, vehicle, file, deadline]. */
export const requestTable = (rows) =>
  `time,vehicle,file,deadline\n${rows.map((row) => [0, 1, 2, 3].map((column) => row[column]).join()).join("\n")}\n`;

/** Files are called f0, f1 and so on, and `sizes` are in blocks. */
export function withRequests({ protocol = "direct", links, rows, sizes, set = {}, ...script }) {
  const files = sizes.map((blocks, index) => ({ id: `f${index}`, size: 1024 * blocks, popularity: 1 / (index + 1) }));
  const requests = rows ? join(scratch({ "requests.csv": requestTable(rows) }), "requests.csv") : { rate: 0 };
  return scriptLinks(protocol, links, { ...script, set: { content: { files, requests }, ...set } });
}

export const eventsOf = (node, event) => node.log.filter((entry) => entry.event === event);
