// Runs routers over scripted links, and notes each transfer from outside the kit.
import { scriptLinks } from "../../index.js";
import { extend } from "../../nodes/api/protocol.js";

/** The fixed header of a transfer, in bytes. */
export const HEADER = 12;
/** At this bit rate, a message of `SIZE` bytes takes one second. */
export const BIT_RATE = 8000;
export const SIZE = 1000 - HEADER;

export const message = (id, source, to, more = {}) => ({ id, size: SIZE, source, for: to, at: 0, ...more });

/** Returns the transfers that were started, those that arrived, and the nodes. */
export async function route(protocol, links, files, { set = {}, ...script } = {}) {
  const started = [];
  const arrived = [];
  const watch = (node, base) => ({
    next(link) {
      const choice = base.next(link);
      const packet = choice?.packet ?? choice;
      if (packet?.isWhole) started.push({ from: node.id, to: link.peer.id, file: packet.file, time: node.time });
      return choice;
    },
    onWhole: ({ file, arrivedAt }, link) => arrived.push({ from: link.peer.id, to: node.id, file, time: arrivedAt }),
  });
  const watched = extend(protocol, { name: "watched", vehicle: watch, infostation: watch });
  const nodes = await scriptLinks(watched, links, {
    start: 0,
    ...script,
    set: {
      "radio.channel": "exclusive",
      "radio.control": "free",
      "radio.bitRate": BIT_RATE,
      "content.files": files,
      ...set,
    },
  });
  const inOrder = (list) => list.sort((one, other) => one.time - other.time);
  return { started: inOrder(started), arrived: inOrder(arrived), nodes };
}

export const described = (transfers) => transfers.map(({ from, to, file }) => `${file} ${from}>${to}`);
