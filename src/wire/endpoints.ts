// Where a run's sockets are, and who may reach them: ipc in a private folder, or TCP under CURVE.

import { join } from "node:path";
import { curveKeyPair, type Socket } from "zeromq";
import { causeOf, RunError } from "../base/errors.js";
import { privateFolder } from "../system/private-folder.js";
import { guard } from "./gate.js";

export type Transport = "ipc" | "tcp";

export interface KeyPair {
  publicKey: string;
  secretKey: string;
}

/** How a process takes part over TCP. */
export interface Network extends KeyPair {
  /** Where it listens, such as tcp://127.0.0.1:* */
  address: string;
  /** The public keys that may connect to it. */
  allowed: string[];
}

export interface Endpoints {
  /** For ipc sockets, and files from elsewhere. Only its owner can open it. */
  folder: string | null;
  /** Null where hosts use ipc. */
  network: Network | null;
}

/** Where a socket is reached, and over TCP, its owner's key. */
export interface Address {
  address: string;
  publicKey: string | null;
}

/** Above the largest content. Without a limit, a stranger could have memory set aside before the handshake fails. */
const LARGEST_FRAME = 2 ** 30;

export const DEFAULT_TRANSPORT: Transport = process.platform === "win32" ? "tcp" : "ipc";

/** On one machine, a run's processes share a key that is made for it. A protocol's programs always use ipc. */
export function localEndpoints(transport: Transport, programs: boolean): Endpoints {
  const folder = transport === "ipc" || programs ? privateFolder() : null;
  if (transport === "ipc") return { folder, network: null };
  const keys = curveKeyPair();
  return { folder, network: { ...keys, address: "tcp://127.0.0.1:*", allowed: [keys.publicKey] } };
}

/** Binds a socket of the gate's context. `release` is to be called once it is closed. */
export async function listen(
  socket: Socket,
  { folder, network }: Endpoints,
  name: string,
  onRefusal?: (address: string) => void,
): Promise<Address & { release(): Promise<void> }> {
  const address = network?.address ?? `ipc://${join(folder as string, name)}`;
  const release = network ? await guard(socket, { allowed: network.allowed, onRefusal }) : async () => {};
  if (network) {
    const ipv6 = address.includes("[");
    Object.assign(socket, {
      curveServer: true,
      curveSecretKey: network.secretKey,
      maxMessageSize: LARGEST_FRAME,
      ipv6,
    });
  }
  try {
    await socket.bind(address);
  } catch (error) {
    await release();
    throw new RunError(`cannot listen at ${address}: ${causeOf(error)}`);
  }
  return { address: socket.lastEndpoint as string, publicKey: network?.publicKey ?? null, release };
}

export function connect(socket: Socket, { address, publicKey }: Address, own: KeyPair | null): void {
  if (own && publicKey !== null) {
    const keys = { curveServerKey: publicKey, curvePublicKey: own.publicKey, curveSecretKey: own.secretKey };
    Object.assign(socket, { ...keys, ipv6: address.includes("[") });
  }
  socket.connect(address);
}
