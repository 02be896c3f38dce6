import { spawn } from "node:child_process";
import { mkdirSync, statSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Pair } from "zeromq";
import { causeOf, RunError, systemCode } from "../../src/base/errors.js";
import { LIMITS } from "../../src/base/limits.js";
import { installedPath } from "../../src/system/installation.js";
import { TICK_MS } from "../../src/system/running-time.js";
import { type Endpoints, listen } from "../../src/wire/endpoints.js";
import { type Check, parseReply } from "./replies.js";

export interface ProgramPlace {
  /** Sets it apart from the programs of other hosts and protocols. */
  name: string;
  endpoints: Endpoints;
  /** Seconds to wait for each answer. */
  timeout: number;
}

/** ZeroMQ drops a peer of the wrong type without a word, and the peer tries again. */
const MOST_FAILED_HANDSHAKES = 3;
/** The host waits this long for a surplus reply, plus twice the time of the program's slowest answer. */
const SURPLUS_MS = 20;

/** A user's program, and the socket to it. It ends with the host's process group. */
export class Program {
  readonly label: string;
  readonly #socket = new Pair({
    linger: 0,
    receiveTimeout: TICK_MS,
    sendTimeout: TICK_MS,
    maxMessageSize: LIMITS.messageBytes,
  });
  readonly #place: ProgramPlace;
  #ended: string | undefined;
  #connection = { attempts: 0, made: false, isOurs: (): boolean => true };
  #greeted = false;
  /** One that is joined speaks through twohop's own module, which never sends a reply too many. */
  #isJoined = false;
  /** The time of the slowest answer since the last check for a surplus reply, in milliseconds. */
  #slowest: number | undefined;

  constructor(label: string, place: ProgramPlace) {
    this.label = label;
    this.#place = place;
  }

  /** In place of `start`, for a program that is running already and has bound this address. */
  join(address: string): void {
    this.#isJoined = true;
    this.#socket.connect(address);
  }

  close(): void {
    if (!this.#socket.closed) this.#socket.close();
  }

  async start(command: string | readonly string[], folder: string): Promise<void> {
    const { name, endpoints } = this.#place;
    const connection = this.#connection;
    this.#socket.events.on("disconnect", () => connection.attempts++);
    this.#socket.events.on("handshake", () => {
      connection.made = true;
    });
    const { address } = await listen(this.#socket, { ...endpoints, network: null }, `program-${name}`);
    // A second bind takes an ipc path over in silence, with a new file.
    const inode = (): number | undefined => statSync(address.slice("ipc://".length), { throwIfNoEntry: false })?.ino;
    const own = inode();
    connection.isOurs = () => inode() === own;

    const [file, ...args] = [command].flat();
    const end = (how: string): void => {
      this.#ended ??= how;
      this.#socket.close();
    };
    // On another machine, the folder is there only if some file was sent into it.
    mkdirSync(folder, { recursive: true });
    const { TMPDIR, PYTHONPATH } = process.env;
    const env = {
      ...process.env,
      ...(TMPDIR ? { TMPDIR: resolve(TMPDIR) } : {}),
      PYTHONPATH: [...(PYTHONPATH ? [PYTHONPATH] : []), installedPath("python")].join(delimiter),
      TWOHOP_ADDRESS: address,
    };
    spawn(file, args, { cwd: folder, env, shell: typeof command === "string", stdio: ["ignore", 2, 2] })
      .on("error", (error) => end(`cannot be started: ${causeOf(error)}`))
      .on("exit", (code, signal) => end(signal === null ? `exited with code ${code}` : `was killed by ${signal}`));
  }

  /** Sends `request`, if there is one, and waits for an answer. `when` ends the message of a failure. */
  async ask<Answer extends object>(
    request: Uint8Array | undefined,
    check: Check<Answer>,
    when: string,
  ): Promise<{ answer: Answer; bytes: Uint8Array }> {
    const began = performance.now();
    if (request) {
      this.#assertNoSurplus(when);
      await this.#patiently(() => this.#socket.send(request), when);
    }
    const [bytes, ...more] = await this.#patiently(() => this.#socket.receive(), when);
    if (request) this.#slowest = Math.max(this.#slowest ?? 0, performance.now() - began);
    this.#greeted = true;
    const answer = more.length > 0 ? `it has ${1 + more.length} frames, and must have one` : parseReply(bytes, check);
    if (typeof answer === "string") throw new RunError(`${this.label} gave a bad answer ${when}: ${answer}`);
    return { answer, bytes };
  }

  /** Call when there may be no further request. A program that is a reply ahead has one still to come. */
  async assertEven(when: string): Promise<void> {
    if (this.#slowest === undefined || this.#isJoined) return;
    const until = performance.now() + Math.min(SURPLUS_MS + 2 * this.#slowest, 1000 * this.#place.timeout);
    this.#slowest = undefined;
    for (; performance.now() < until; await sleep(SURPLUS_MS / 4)) this.#assertNoSurplus(when);
    this.#assertNoSurplus(when);
  }

  #assertNoSurplus(when: string): void {
    if (this.#ended !== undefined || !this.#socket.readable) return;
    throw new RunError(
      `${this.label} sent a reply too many, which was noticed ${when}. Send one hello, then exactly one reply to each request`,
    );
  }

  /** The socket gives up after each tick, so that time in which everything was suspended does not count. */
  async #patiently<Result>(attempt: () => Promise<Result>, when: string): Promise<Result> {
    for (let ticks = 1; ; ticks++) {
      try {
        return await attempt();
      } catch (error) {
        if (this.#ended !== undefined) throw new RunError(`${this.label} ${this.#ended}, ${when}`);
        if (systemCode(error) !== "EAGAIN") throw error;
        const cause = this.#whySilent(ticks * TICK_MS >= 1000 * this.#place.timeout, when);
        if (cause !== undefined) throw new RunError(`${this.label} ${cause}`);
      }
    }
  }

  /** Undefined while there is reason to go on waiting. */
  #whySilent(late: boolean, when: string): string | undefined {
    const { attempts, made, isOurs } = this.#connection;
    const wait = `${this.#place.timeout} s`;
    const slow = "If it is only slow, raise --timeout";
    if (this.#greeted) return late ? `gave no answer for ${wait}, ${when}. ${slow}` : undefined;
    if (!isOurs()) return "has bound the address in TWOHOP_ADDRESS. It must connect to it, and not bind";
    if (!made && attempts >= (late ? 1 : MOST_FAILED_HANDSHAKES)) {
      return "connects with a socket of another type, such as REQ or DEALER. It must be a PAIR";
    }
    if (!late) return undefined;
    return made
      ? `connected, but sent no hello for ${wait}. The program speaks first. ${slow}`
      : `has not connected for ${wait}. It must connect a PAIR socket to the address in TWOHOP_ADDRESS. ${slow}`;
  }
}
