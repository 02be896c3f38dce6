import { addToGroup } from "../../src/base/grouping.js";
import { LIMITS } from "../../src/base/limits.js";
import { randomStream, shuffled } from "../../src/base/random.js";
import { roundTime } from "../../src/base/time.js";
import type { Request } from "../../src/content/role.js";
import { tripOf } from "../../src/mobility/mobility.js";
import { isMeasuredRequest, isMeasuredWant } from "../../src/wire/measured.js";
import type { HeldPacket } from "../packets/packet.js";
import type { LinkEnd } from "../radio/link-end.js";
import { type Ask, type NodeMessage, type Ranges, rangesOf } from "./messages.js";
import type { NodeParts } from "./parts.js";

export interface RequesterNeeds extends NodeParts {
  /** The packets that the vehicle has of a file that it does not want yet. */
  heldOf(file: number): HeldPacket[];
}

/** A request whose file has not been decoded yet. */
interface Open {
  number: number;
  file: number;
  isMeasured: boolean;
}

/** A vehicle's requests. It asks the infostations that it meets for them, and falls back on cellular at their deadlines. */
export class Requester {
  /** Those of its role that have come due, and those of its protocol. */
  readonly made: Request[] = [];
  readonly #needs: RequesterNeeds;
  /** By file, in the order in which the files were first wanted. */
  readonly #open = new Map<number, Open[]>();
  /** The links to infostations that it asks. */
  readonly #stations = new Set<LinkEnd>();
  #cellular: LinkEnd | undefined;
  /** The files that it has asked the server for. */
  readonly #fetching = new Set<number>();
  #count = 0;

  readonly #onWanted: (file: number) => void;

  /** `onWanted` is told of each file that the vehicle comes to want by a request. */
  constructor(needs: RequesterNeeds, onWanted: (file: number) => void) {
    this.#onWanted = onWanted;
    this.#needs = needs;
  }

  /** Sets the timers for what the vehicle's role wants and requests. */
  start(): void {
    const { plan, settings, timers } = this.#needs;
    const { wants, requests = [], onDemand, fallsBack } = plan.role;
    const byTime = new Map<number, number[]>();
    for (const file of onDemand || fallsBack ? wants : []) {
      const time = Math.max(plan.start, settings.files[file].at);
      addToGroup(byTime, time, file);
    }
    for (const [time, files] of byTime) timers.at(time, () => this.#beginWants(files));
    const planFrom = (index: number): void => {
      if (index === requests.length) return;
      const [time, file, deadline] = requests[index];
      timers.at(time, () => {
        this.want(file, deadline);
        planFrom(index + 1);
      });
    };
    planFrom(0);
  }

  /** Makes a request now. If the vehicle has the file, that answers it. */
  want(file: number, deadline: number | null): void {
    const { plan, settings, clock, timers, holdings, hooks, log, viewOf } = this.#needs;
    const { time } = clock;
    if (this.made.push([time, file, deadline]) > LIMITS.requests)
      throw new RangeError(`this vehicle has made ${LIMITS.requests} requests, which is the limit`);
    log.note(time, "request", () => ({ file: settings.files[file].id, deadline }));
    if (!holdings.wants.has(file) && !holdings.isOwn(file)) {
      holdings.want(file, time, this.#needs.heldOf(file));
      this.#onWanted(file);
      const hook = holdings.has(file) ? "onDecoded" : "onFile";
      // The protocol may be the one that is calling, so it is told once that call is over.
      if (hooks.behaviour[hook]) timers.at(time, () => hooks.behaviour[hook]?.(viewOf(file)));
    }
    if (!holdings.has(file)) this.#begin([file], deadline, () => isMeasuredRequest(settings, tripOf(plan), time));
  }

  /** Asks the server for the blocks that the vehicle lacks of a file that it wants. */
  fetch(file: number): void {
    const { settings, clock, holdings, log, send } = this.#needs;
    const { id, expires } = settings.files[file];
    if (holdings.has(file) || this.#fetching.has(file) || clock.time >= expires) return;
    // The protocol may call this as it starts, which is just before its links open.
    if (!this.#cellular) {
      if (clock.time === this.#needs.plan.start)
        this.#needs.timers.at(clock.time, () => this.#cellular && this.fetch(file));
      return;
    }
    const lacking = holdings.lacking(file);
    const { length: blocks } = lacking;
    const from = this.#cellular.peer.id;
    this.#fetching.add(file);
    log.note(clock.time, "fetch", () => ({ file: id, from, blocks }));
    send(this.#cellular, { fetch: file, lacks: rangesOf(lacking) });
  }

  onLinkUp(link: LinkEnd): void {
    if (link.isWired) this.#cellular = link;
    if (link.peer.kind !== "infostation" || !this.#needs.plan.role.onDemand) return;
    this.#stations.add(link);
    this.#ask([link], [...this.#open.values()].flat());
  }

  onLinkDown(link: LinkEnd): void {
    this.#stations.delete(link);
  }

  onMessage(message: NodeMessage, link: LinkEnd): void {
    if (!("served" in message)) return;
    const { served: file } = message;
    // If the file has been decoded in this step, `onDecoded` is about to say so.
    if (!this.#open.has(file)) this.#needs.send(link, { done: file });
    else if (!this.#needs.holdings.has(file)) this.#needs.send(link, { more: file, lacks: this.#lacksOf(file) });
  }

  onDecoded(file: number): void {
    const { settings, holdings, send } = this.#needs;
    const download = holdings.find(file)?.download;
    if (this.#open.delete(file) && !settings.files[file].isMessage)
      for (const link of this.#stations) send(link, { done: file });
    const usedCellular = this.#fetching.delete(file) || (download?.ranks.fromCellular ?? 0) > 0;
    if (!usedCellular || !this.#cellular) return;
    send(this.#cellular, { done: file });
    // The length of a schedule allows for the packets of radios alone, so these must not wait in memory for its end.
    download?.solve();
  }

  /** Files that come to be wanted together are asked for in a random order, so that none is favoured. */
  #beginWants(files: readonly number[]): void {
    const { plan, settings, clock, holdings } = this.#needs;
    const lacking = files.filter((file) => !holdings.has(file));
    const ordered =
      lacking.length > 1 ? shuffled(lacking, randomStream(settings.seed, `asking ${clock.time}`, plan.id)) : lacking;
    this.#begin(ordered, settings.deadline, (file) => isMeasuredWant(settings, tripOf(plan), file));
  }

  #begin(files: readonly number[], deadline: number | null, isMeasured: (file: number) => boolean): void {
    const { plan, settings, clock, timers } = this.#needs;
    const begun = files.map((file): Open => ({ number: this.#count++, file, isMeasured: isMeasured(file) }));
    for (const open of begun) addToGroup(this.#open, open.file, open);
    this.#ask(this.#stations, begun);
    if (deadline === null || !plan.role.fallsBack) return;
    timers.at(roundTime(clock.time + deadline), () => {
      for (const file of files) if (settings.files[file].isCommon) this.fetch(file);
    });
  }

  /** Messages are left to the protocol, which routes them. */
  #ask(links: Iterable<LinkEnd>, requests: readonly Open[]): void {
    const { settings, clock, send } = this.#needs;
    const isAsked = ({ file }: Open): boolean =>
      !settings.files[file].isMessage && clock.time < settings.files[file].expires;
    let ask: Ask[] | undefined;
    for (const link of links) {
      ask ??= requests
        .filter(isAsked)
        .map(({ number, file, isMeasured }) => [number, file, isMeasured, this.#lacksOf(file)]);
      if (ask.length > 0) send(link, { ask });
    }
  }

  #lacksOf(file: number): Ranges {
    return rangesOf(this.#needs.holdings.lacking(file));
  }
}
