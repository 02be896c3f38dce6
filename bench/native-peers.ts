// ns-3, M4RI and ISA-L, compiled from bench/peers/ against the system's libraries.
import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { installedPath } from "../src/system/installation.js";

const NS3 = {
  compiler: "g++",
  flags: [
    "-std=c++17",
    ...["core", "network", "mobility", "propagation", "wifi", "wave"].map((name) => `-lns3-${name}`),
  ],
  packages: "libns3-dev libgsl-dev libsqlite3-dev",
};

const PEERS = {
  "ns-3": { ...NS3, source: "ns3-highway.cc" },
  "ns-3's layouts": { ...NS3, source: "ns3-layout.cc" },
  "ISA-L": { compiler: "gcc", source: "isal.c", flags: ["-lisal"], packages: "libisal-dev" },
  M4RI: { compiler: "gcc", source: "m4ri.c", flags: ["-lm4ri", "-lm"], packages: "libm4ri-dev" },
};

/** Runs the peer, and returns the `name=number` pairs that it prints. */
export type NativePeer = (...args: string[]) => Record<string, number>;

/** The peer, or a sentence that says that it is missing. */
export function buildPeer(name: keyof typeof PEERS, folder: string): NativePeer | string {
  const { compiler, source, flags, packages } = PEERS[name];
  const program = join(folder, name);
  const { status } = spawnSync(compiler, ["-O2", installedPath("bench", "peers", source), "-o", program, ...flags]);
  if (status !== 0) return `${name} is missing: apt-get install ${compiler} ${packages}`;
  return (...args) => {
    const pairs = execFileSync(program, args, { encoding: "utf8" }).matchAll(/(\w+)=([\d.]+)/g);
    return Object.fromEntries([...pairs].map(([, key, value]) => [key, Number(value)]));
  };
}
