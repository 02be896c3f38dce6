// CURVE alone lets in any client that knows the server's public key. The gate is the ZAP handler (ZeroMQ RFC 27)
// that lets in only listed keys. A process can have one, so each socket gets a domain of its own in it.

import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Context, Router, type Socket } from "zeromq";
import { systemCode } from "../base/errors.js";

const ADDRESS = "inproc://zeromq.zap.01";
const MOST_TRIES = 100;
const Z85 = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ.-:+=^!/*?&<>()[]{}@%$#";

/** Apart from the default one, where a program that uses twohop as a library may have a handler of its own. */
export const context = new Context({ blocky: false });

interface Door {
  /** Public keys. */
  allowed: readonly string[];
  onRefusal?(address: string): void;
}

const doors = new Map<string, Door>();
let handler: Router | undefined;

/** A key arrives as 32 bytes, and is written in Z85. */
function z85(key: Buffer): string {
  const words = Array.from({ length: key.length >> 2 }, (_, index) => key.readUInt32BE(4 * index));
  return words.flatMap((word) => [4, 3, 2, 1, 0].map((place) => Z85[Math.floor(word / 85 ** place) % 85])).join("");
}

async function answer(socket: Router): Promise<void> {
  for await (const [sender, blank, version, request, domain, address, , mechanism, key] of socket) {
    const door = doors.get(String(domain));
    const admitted = String(mechanism) === "CURVE" && door?.allowed.includes(z85(key));
    if (!admitted) door?.onRefusal?.(String(address));
    await socket.send([sender, blank, version, request, admitted ? "200" : "400", "", "", ""]);
  }
}

/** A handler that was closed a moment ago may still have the address. */
async function bindHandler(socket: Router): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return await socket.bind(ADDRESS);
    } catch (error) {
      if (systemCode(error) !== "EADDRINUSE" || tries === MOST_TRIES) throw error;
      await sleep(tries);
    }
  }
}

/** The gate stands only while it has a door, since its socket keeps the process alive. */
async function adjust(): Promise<void> {
  if (doors.size > 0 && !handler) {
    handler = new Router({ context });
    await bindHandler(handler);
    // Should it ever stop, nobody is let in.
    answer(handler).catch(() => {});
  } else if (doors.size === 0) {
    // Never unbind first: that runs on another thread, races with the pending receive, and can abort the process.
    handler?.close();
    handler = undefined;
  }
}

let adjusted = Promise.resolve();

/** Call before the socket is bound. Returns what to call once it is closed. */
export async function guard(socket: Socket, door: Door): Promise<() => Promise<void>> {
  const domain = randomUUID();
  Object.assign(socket, { zapDomain: domain, zapEnforceDomain: true });
  doors.set(domain, door);
  adjusted = adjusted.then(adjust);
  await adjusted;
  return () => {
    doors.delete(domain);
    adjusted = adjusted.then(adjust);
    return adjusted;
  };
}
