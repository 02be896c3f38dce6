import { createSocket } from "node:dgram";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { causeOf, InputError } from "../base/errors.js";

interface TcpAddress {
  /** An IP address, or * for all of this machine's. */
  ip: string;
  /** * for any that is free. */
  port: string;
}

export function tcpUrl({ ip, port }: TcpAddress): string {
  return `tcp://${ip.includes(":") ? `[${ip}]` : ip}:${port}`;
}

/** Reads HOST:PORT, with or without tcp:// before it. */
export async function tcpAddress(text: string, flag: string): Promise<TcpAddress> {
  const [, inBrackets, name = inBrackets, port] =
    /^(?:tcp:\/\/)?(?:\[([\da-f:.]+)\]|([\w.*-]+)):(\d{1,5}|\*)$/i.exec(text) ?? [];
  if (name === undefined || Number(port) > 65_535) {
    throw new InputError(`${flag} ${text}: write a machine and a port, such as 192.0.2.7:5555`);
  }
  try {
    const found = name === "*" ? [{ address: name, family: 4 }] : await lookup(name, { all: true });
    return { ip: (found.find(({ family }) => family === 4) ?? found[0]).address, port: port === "0" ? "*" : port };
  } catch (error) {
    throw new InputError(`${flag} ${text}: cannot find the machine: ${causeOf(error)}`);
  }
}

/** This machine's address on the way to another. Connecting a UDP socket picks the route, and sends nothing. */
export async function ownAddressTowards({ ip, port }: TcpAddress): Promise<string> {
  const socket = createSocket(ip.includes(":") ? "udp6" : "udp4");
  try {
    socket.connect(Number(port), ip);
    await once(socket, "connect");
    return socket.address().address;
  } finally {
    socket.close();
  }
}
