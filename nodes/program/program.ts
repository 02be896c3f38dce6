import { spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import { Pair } from "zeromq";
import type { z } from "zod";
import { causeOf, RunError, systemCode } from "../../src/errors.js";
import { LIMITS } from "../../src/limits.js";
import { timerDelay } from "../../src/time.js";
import { type Endpoints, listen } from "../../src/wire/endpoints.js";
import { pack } from "../../src/wire/message-pack.js";
import { parseReply } from "./replies.js";

export interface ProgramPlace {
  host: number;
  endpoints: Endpoints;
  /** Seconds to wait for each answer. */
  timeout: number;
}

/** A user's program, and the socket to it. It ends with the host's process group. */
export class Program {
  readonly label: string;
  readonly #socket: Pair;
  readonly #place: ProgramPlace;
  #ended: string | undefined;

  constructor(command: string | readonly string[], place: ProgramPlace) {
    const wait = timerDelay(place.timeout);
    this.label = `the program "${[command].flat().join(" ")}"`;
    this.#place = place;
    this.#socket = new Pair({
      linger: 0,
      receiveTimeout: wait,
      sendTimeout: wait,
      maxMessageSize: LIMITS.messageBytes,
    });
  }

  async start(command: string | readonly string[], folder: string): Promise<void> {
    const { host, endpoints } = this.#place;
    const { address } = await listen(this.#socket, { ...endpoints, network: null }, `program-${host}`);
    const [file, ...args] = [command].flat();
    const end = (how: string): void => {
      this.#ended ??= how;
      this.#socket.close();
    };
    // On another machine, the folder is there only if some file was sent into it.
    mkdirSync(folder, { recursive: true });
    const env = { ...process.env, TWOHOP_ADDRESS: address };
    spawn(file, args, { cwd: folder, env, shell: typeof command === "string", stdio: ["ignore", 2, 2] })
      .on("error", (error) => end(`cannot be started: ${causeOf(error)}`))
      .on("exit", (code, signal) => end(signal === null ? `exited with code ${code}` : `was killed by ${signal}`));
  }

  /** Sends `request`, if there is one, and waits for an answer. `when` ends the message of a failure. */
  async ask<Answer extends object>(
    request: object | undefined,
    schema: z.ZodType<Answer>,
    when: string,
  ): Promise<Answer> {
    let bytes: Buffer;
    try {
      if (request) await this.#socket.send(pack(request));
      [bytes] = await this.#socket.receive();
    } catch (error) {
      if (this.#ended !== undefined) throw new RunError(`${this.label} ${this.#ended}, ${when}`);
      if (systemCode(error) !== "EAGAIN") throw error;
      throw new RunError(
        `${this.label} gave no answer for ${this.#place.timeout} s, ${when}. If it is only slow, raise --timeout`,
      );
    }
    const answer = parseReply(bytes, schema);
    if (typeof answer === "string") throw new RunError(`${this.label} gave a bad answer ${when}: ${answer}`);
    return answer;
  }
}
