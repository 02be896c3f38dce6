import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Socket } from "zeromq";
import { causeOf, RunError } from "../errors.js";

export type Transport = "ipc" | "tcp";

/** Where a run's sockets live. */
export interface Endpoints {
  transport: Transport;
  /** For ipc sockets. Only its owner can open it. */
  folder: string | null;
}

/** An ipc path may have 103 bytes on macOS and 107 on Linux. This leaves room for the folder and the socket. */
const LONGEST_PARENT = 70;

export const DEFAULT_TRANSPORT: Transport = process.platform === "win32" ? "tcp" : "ipc";

/** A protocol's programs use ipc whatever the hosts use. */
export function createEndpoints(transport: Transport, programs: boolean): Endpoints {
  if (transport === "tcp" && !programs) return { transport, folder: null };
  const parent = Buffer.byteLength(tmpdir()) <= LONGEST_PARENT ? tmpdir() : "/tmp";
  try {
    return { transport, folder: mkdtempSync(join(parent, "twohop-")) };
  } catch (error) {
    throw new RunError(`cannot make a folder for sockets in ${parent}: ${causeOf(error)}. Set TMPDIR to another`);
  }
}

export function removeEndpoints({ folder }: Endpoints): void {
  if (folder !== null) rmSync(folder, { recursive: true, force: true });
}

/** Binds `socket`, and returns the address at which others reach it. */
export async function listen(socket: Socket, { transport, folder }: Endpoints, name: string): Promise<string> {
  await socket.bind(transport === "tcp" ? "tcp://127.0.0.1:*" : `ipc://${join(folder as string, name)}`);
  return socket.lastEndpoint as string;
}
