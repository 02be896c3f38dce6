import { join } from "node:path";
import { ROOT } from "./twohop.js";

/** A program for Node that runs `body`, with `socket` (not yet connected), `address`, `zeromq`, `pack` and `unpack`. */
export function nodeProgram(body, type = "Pair") {
  return `
    const zeromq = require(${JSON.stringify(join(ROOT, "node_modules/zeromq"))});
    const { pack, unpack } = require(${JSON.stringify(join(ROOT, "node_modules/msgpackr"))});
    const [socket, address] = [new zeromq.${type}(), process.env.TWOHOP_ADDRESS];
    (async () => { ${body} })();`;
}

/** The same, connected and past its hello. */
export function greeting(body, name = '"test"') {
  return nodeProgram(`socket.connect(address); await socket.send(pack({ version: 1, name: ${name} })); ${body}`);
}

export const SILENT_VEHICLES = "for await (const _ of socket) await socket.send(pack({}));";
