// `twohop host`: joins a run on another machine, and keeps one host process for it.
import { randomUUID } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { Dealer } from "zeromq";
import { causeOf, InputError, interruption, RunError } from "../../src/base/errors.js";
import { makeLinks } from "../../src/inputs/links.js";
import { buildId } from "../../src/system/build.js";
import { mirrored } from "../../src/system/paths.js";
import { privateFolder, removeFolder } from "../../src/system/private-folder.js";
import { TICK_MS } from "../../src/system/running-time.js";
import { type Address, connect } from "../../src/wire/endpoints.js";
import { context } from "../../src/wire/gate.js";
import { type KeyFile, readKey } from "../../src/wire/key-files.js";
import { LAUNCHER, type LauncherOrder, type LauncherReport } from "../../src/wire/launcher-messages.js";
import { pack, unpack } from "../../src/wire/message-pack.js";
import { SendQueue } from "../../src/wire/send-queue.js";
import { ownAddressTowards, tcpAddress, tcpUrl } from "../../src/wire/tcp-address.js";
import { type HostProcess, startHost } from "./host-process.js";

interface LauncherOptions {
  connect: string;
  /** Where other hosts reach this one. Default: a free port, on the way to the orchestrator. */
  listen?: string;
  key: string;
  /** Seconds to wait for the orchestrator. */
  wait: number;
  signal?: AbortSignal;
  onNotice?(message: string): void;
}

/** The orchestrator's last message may still be unread when its connection closes. */
const LAST_WORD_MS = 500;

async function addressesOf(options: LauncherOptions): Promise<{ orchestrator: string; own: string }> {
  const target = await tcpAddress(options.connect, "--connect");
  if (target.ip === "*" || target.port === "*")
    throw new InputError(`--connect ${options.connect}: name one machine and one port`);
  const own = options.listen === undefined ? undefined : await tcpAddress(options.listen, "--listen");
  if (own && ["*", "0.0.0.0", "::"].includes(own.ip)) {
    throw new InputError(
      `--listen ${options.listen}: the other hosts are told this address, so name one that they can reach`,
    );
  }
  try {
    return { orchestrator: tcpUrl(target), own: tcpUrl(own ?? { ip: await ownAddressTowards(target), port: "*" }) };
  } catch (error) {
    throw new RunError(`cannot reach ${tcpUrl(target)}: ${causeOf(error)}`);
  }
}

function launch(
  { host, allowed, timeout, files, links = {} }: Extract<LauncherOrder, { type: "start" }>,
  place: { folder: string; own: string; key: KeyFile; orchestrator: Address },
): HostProcess {
  const { folder, own, key, orchestrator } = place;
  const mirror = join(folder, "files");
  for (const [path, bytes] of files) {
    mkdirSync(dirname(mirrored(mirror, path)), { recursive: true });
    writeFileSync(mirrored(mirror, path), bytes, { mode: 0o700 });
  }
  makeLinks(links, (path) => mirrored(mirror, path));
  const network = { publicKey: key.publicKey, secretKey: key.secretKey, address: own, allowed };
  return startHost({ host, orchestrator, endpoints: { folder, network }, remote: { mirror, timeout } });
}

/** Resolves with the host's number when the run is complete, and rejects if it is not. */
export async function runLauncher(options: LauncherOptions): Promise<number> {
  const key = readKey(options.key, "host");
  const { orchestrator: address, own } = await addressesOf(options);
  const orchestrator = { address, publicKey: key.allowed[0] };
  const folder = privateFolder();
  const socket = new Dealer({ context, routingId: LAUNCHER + randomUUID(), linger: 0 });
  const queue = new SendQueue(socket);
  const tell = (report: LauncherReport): void => void queue.send([pack(report)]).catch(() => {});
  let host: HostProcess | undefined;
  let ticker: NodeJS.Timeout | undefined;

  const outcome = new Promise<number>((resolve, reject) => {
    const fail = (message: string): void => reject(new RunError(message));
    let patience = options.wait;
    let silentTicks = 0;
    let heard = false;
    let number = 0;
    const cut = (): string =>
      heard
        ? `lost the connection to ${address}`
        : `${address} ended the handshake: it is no twohop run, or has other keys than ${options.key}`;
    socket.events.on("handshake:error:auth", () =>
      fail(`${address} refused ${options.key}: that key is not on its list`),
    );
    socket.events.on("disconnect", () => void setTimeout(() => fail(cut()), LAST_WORD_MS).unref());
    interruption(options.signal, "Interrupted").catch(reject);
    ticker = setInterval(() => {
      if (++silentTicks * TICK_MS <= 1000 * patience) return;
      fail(
        heard
          ? `${cut()}: it has been silent for ${patience} s`
          : `nothing answered at ${address} for ${patience} s. --wait waits longer`,
      );
    }, TICK_MS);
    const follow = async (): Promise<void> => {
      for await (const [bytes] of socket) {
        const order = unpack<LauncherOrder>(bytes);
        silentTicks = 0;
        heard = true;
        if (order.type === "end")
          return order.failure === null ? resolve(number) : fail(`The run ended: ${order.failure}`);
        if (order.type !== "start") continue;
        patience = order.timeout;
        number = order.host;
        host = launch(order, { folder, own, key, orchestrator });
        void host.ended.then((ending) => tell({ type: "ended", ...ending }));
        options.onNotice?.(`Running as host ${number}`);
      }
    };
    follow().catch((error) => fail(causeOf(error)));
  });
  connect(socket, orchestrator, key);
  tell({ type: "join", version: buildId(), machine: hostname() });
  options.onNotice?.(`Joining ${address}`);
  try {
    return await outcome;
  } finally {
    clearInterval(ticker);
    socket.close();
    host?.end(null);
    await host?.ended;
    removeFolder(folder);
  }
}
