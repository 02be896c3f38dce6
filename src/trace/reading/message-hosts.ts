// A file of contacts shows only the hosts that meet, and the time in which they do. Its messages may show more.
import { counted, firstFew } from "../../base/numbers.js";
import { oneHost } from "../../scenario/ids.js";
import type { Messages, Reading } from "./reading.js";

/** Adds the hosts that only messages name, and starts every node no later than the first message. */
export function addMessageHosts(reading: Reading, { first, hosts }: Messages): void {
  const { nodes, cut } = reading;
  const [{ start, end } = { start: Infinity, end: -Infinity }] = nodes;
  if (start > end) return;
  const known = new Set(nodes.map(({ id, host }) => host ?? oneHost(id)));
  const absent = hosts.filter((host) => /^\d+$/.test(host) && !known.has(host));
  // If no host of any message is in the trace, the two files do not belong together, and the run refuses them.
  if (absent.length > 0 && absent.length < hosts.length) {
    const ids = new Set(nodes.map(({ id }) => id));
    const isNumbered = nodes[0].host !== undefined;
    for (const host of absent) {
      const index = reading.newNode(ids.has(host) ? `host-${host}` : host, 0);
      if (isNumbered) nodes[index].host = host;
    }
    reading.warn(
      `The messages name ${counted(absent.length, "host")} with no contact in the trace: ${firstFew(absent)}`,
    );
  }
  for (const node of nodes) {
    node.start = Math.min(start, Math.max(first, cut.moved(cut.start)));
    node.end = end;
  }
}
