// What a protocol can do about requests, caches and wires. These check its arguments, and pass its calls on.
import { LIMITS } from "../../../src/base/limits.js";
import { roundTime } from "../../../src/base/time.js";
import type { NodePlan } from "../../../src/mobility/mobility.js";
import type { Settings } from "../../../src/wire/messages.js";
import type { Cache as CacheApi, File, FileName, Node, Packet } from "../../api/protocol.js";
import { unseal, withBytes } from "../../packets/sealed-packet.js";
import { isWhole } from "../../packets/whole-packet.js";
import type { LinkEnd } from "../../radio/link-end.js";
import type { WireTransmitter } from "../../radio/wire.js";
import type { Cache } from "../../requests/cache.js";
import type { RequestService } from "../../requests/request-service.js";
import type { NodeClock } from "../state/clock.js";
import { FileView } from "../state/file-view.js";
import type { NodeFiles } from "../state/node-files.js";
import type { NodeLinks } from "../state/node-links.js";
import type { OpenLoopRules } from "../state/open-loop.js";

export interface RequestCallNeeds {
  readonly plan: NodePlan;
  readonly settings: Settings;
  readonly fileNumbers: ReadonlyMap<string, number>;
  readonly clock: NodeClock;
  readonly rules: OpenLoopRules;
  readonly files: NodeFiles;
  readonly links: NodeLinks;
  readonly requests: RequestService;
  wireOf(link: LinkEnd): WireTransmitter;
}

function checkKeys(call: string, options: object, key: string): void {
  const isValid = typeof options === "object" && options !== null && Object.keys(options).every((one) => one === key);
  if (!isValid) throw new TypeError(`${call}() takes a file, and then an object that may have the key ${key}`);
}

export class RequestCalls {
  readonly #needs: RequestCallNeeds;

  constructor(needs: RequestCallNeeds) {
    this.#needs = needs;
  }

  want(name: FileName, options: Parameters<Node["want"]>[1] = {}): void {
    const { plan, settings, clock, rules, requests } = this.#needs;
    const file = this.#numberOf(name, "want");
    const { id, expires, for: addressees, isMessage } = settings.files[file];
    checkKeys("want", options, "deadline");
    const { deadline = settings.deadline } = options;
    rules.assertMayRequest();
    if (plan.kind !== "vehicle") throw new TypeError("only a vehicle can want() a file. An infostation can fetch() it");
    if (!settings.listsDownloads)
      throw new TypeError("want() needs a scenario with content.files, content.requests or content.deadline");
    if (addressees.length > 0 || isMessage) throw new TypeError(`the for list of "${id}" says who wants it`);
    if (clock.time >= expires) throw new RangeError(`"${id}" has expired, at ${expires} s, so it cannot be wanted`);
    if (deadline !== null && !(typeof deadline === "number" && deadline >= 0 && deadline <= LIMITS.seconds))
      throw new RangeError(`want() needs a deadline in seconds from now, from 0 up, but got ${String(deadline)}`);
    requests.requester.want(file, deadline === null ? null : roundTime(deadline));
  }

  fetch(name: FileName, options: Parameters<Node["fetch"]>[1] = {}): void {
    const { plan, settings, rules, files, links, requests } = this.#needs;
    const file = this.#numberOf(name, "fetch");
    const { id, isCommon } = settings.files[file];
    checkKeys("fetch", options, "from");
    const from = options.from && links.all.find(({ view }) => view === options.from);
    rules.assertMayRequest();
    if (plan.kind === "server") throw new TypeError("the server has nowhere to fetch() from");
    if (!plan.radios.some(({ radio }) => settings.radios[radio].isWired))
      throw new TypeError(`fetch() needs ${plan.kind === "vehicle" ? "a cellular link" : "infostations.backhaul"}`);
    if (!isCommon)
      throw new TypeError(`"${id}" has a source, so the server does not have it, and it cannot be fetched`);
    if (options.from && !from?.isWired) throw new TypeError("fetch() takes as from one of this node's wired links");
    if (requests.responder) requests.responder.fetch(file, from);
    else if (files.holdings.wants.has(file)) requests.requester.fetch(file);
    else throw new TypeError(`a vehicle can fetch() only a file that it wants. Call want() for "${id}" first`);
  }

  push(link: LinkEnd, content: Packet | File): void {
    const { files, wireOf } = this.#needs;
    const held = unseal(content, files);
    files.assertOwn();
    if (!link.isWired)
      throw new TypeError("push() is for the backhaul and cellular. On a radio, return packets from next()");
    if (link.peer.kind === "server") throw new TypeError("the server takes no packets. Use send() for a message");
    if (held && isWhole(held))
      throw new TypeError("push() cannot take a whole file as one packet. Push the file itself");
    const packet = held && withBytes(held, files);
    if (packet) wireOf(link).push(link, packet);
    else if (!held) this.#pushFile(link, content);
  }

  /** The `node.cache` that a protocol gets. */
  cacheView(cache: Cache): CacheApi {
    const { files } = this.#needs;
    const { index } = cache;
    return Object.freeze({
      size: index.size,
      policy: index.policy,
      get used(): number {
        return index.used;
      },
      get files(): File[] {
        return index.files.map((file) => files.viewOf(file));
      },
      has: (name: FileName): boolean => index.has(this.#numberOf(name, "has")),
      drop: (name: FileName): void => {
        if (cache.isFixed)
          throw new TypeError("a cache with the policy popular never changes, so drop() cannot be used");
        cache.evict(this.#numberOf(name, "drop"), "protocol");
      },
    });
  }

  #pushFile(link: LinkEnd, content: Packet | File): void {
    const { files, requests, wireOf } = this.#needs;
    if (!(content instanceof FileView && content === files.viewOf(content.number)))
      throw new TypeError("push() takes a packet that this node holds, or a file that it has");
    const { id, number, blocks } = content;
    if (!files.holdings.has(number)) throw new TypeError(`this node does not have "${id}", so it cannot push() it`);
    if (link.peer.kind !== "vehicle")
      throw new TypeError(
        "a file cannot be pushed into a cache. Send that infostation a message, and have it fetch() the file",
      );
    if (!wireOf(link).hasBlocksQueued(link, number)) requests.pushBlocks(link, number, [0, blocks]);
  }

  #numberOf(name: FileName, call: string): number {
    const { settings, clock, fileNumbers, files } = this.#needs;
    const file = typeof name === "string" ? fileNumbers.get(name) : typeof name === "number" ? name : name?.number;
    const description = settings.files[file ?? -1];
    files.assertOwn();
    if (!description) throw new TypeError(`${call}() takes a file, or its id or number, but got ${String(name)}`);
    if (description.at > clock.time)
      throw new RangeError(`"${description.id}" comes into being only at ${description.at} s`);
    return file as number;
  }
}
