import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { capability, type Socket } from "zeromq";
import { causeOf, RunError } from "../errors.js";

export type Transport = "ipc" | "tcp";

/** Where a run's sockets live: as files in a private folder, or on loopback TCP if there is none. */
export interface Endpoints {
  folder: string | null;
}

/** An ipc path may have 103 bytes on macOS and 107 on Linux. This leaves room for the folder and the socket. */
const LONGEST_PARENT = 70;

export function defaultTransport(): Transport {
  return capability.ipc && process.platform !== "win32" ? "ipc" : "tcp";
}

export function createEndpoints(transport: Transport): Endpoints {
  if (transport === "tcp") return { folder: null };
  const parent = Buffer.byteLength(tmpdir()) <= LONGEST_PARENT ? tmpdir() : "/tmp";
  try {
    return { folder: mkdtempSync(join(parent, "twohop-")) };
  } catch (error) {
    throw new RunError(`cannot make a folder for sockets in ${parent}: ${causeOf(error)}. Try --transport tcp`);
  }
}

export function removeEndpoints({ folder }: Endpoints): void {
  if (folder !== null) rmSync(folder, { recursive: true, force: true });
}

/** Binds `socket`, and returns the address at which others reach it. */
export async function listen(socket: Socket, { folder }: Endpoints, name: string): Promise<string> {
  await socket.bind(folder === null ? "tcp://127.0.0.1:*" : `ipc://${join(folder, name)}`);
  return socket.lastEndpoint as string;
}
