import { TOLERANCE } from "../../base/time.js";
import type { NodePlan } from "../../mobility/mobility.js";
import type { FrameRadio } from "../../scenario/scenario.js";
import { FrameKind, type FrameRequest, isUnicast, type Outcome } from "../air/frames.js";
import type { Additions, ChannelTotals, LinkPlan, Medium, MediumSettings } from "../air/medium.js";
import { ACCESS, frameTime, QOS_BYTES } from "../air/phy.js";
import { movesOf } from "../space/places.js";
import { ChannelTally } from "./channel-tally.js";
import { Events, Phase } from "./events.js";
import { Exchanges } from "./exchanges.js";
import type { Path } from "./paths.js";
import { Signals } from "./signals.js";
import { microsecondFrom, microsecondUpTo, Station } from "./station.js";

/** Microseconds for which a station is kept after it has left: more than any frame exchange lasts. */
const KEPT_AFTER_LEAVING = 10_000;

/** The 802.11p channel of a whole run. */
export class Dot11pMedium implements Medium {
  readonly #settings: MediumSettings<FrameRadio>;
  readonly #stations = new Map<number, Station>();
  readonly #events = new Events();
  readonly #signals: Signals;
  readonly #tally: ChannelTally;
  readonly #exchanges: Exchanges;
  #outcomes: Outcome[] = [];

  constructor(settings: MediumSettings<FrameRadio>) {
    const { radio, positions, obstacles } = settings;
    this.#settings = settings;
    this.#signals = new Signals(radio, positions !== "none", obstacles);
    this.#tally = new ChannelTally(radio.range);
    const emit = (outcome: Outcome): unknown => this.#outcomes.push(outcome);
    this.#exchanges = new Exchanges(radio.bitRate, this.#events, this.#signals, this.#tally, emit);
    this.#events.onStep = (phase, node) => {
      const station = this.#stations.get(node);
      if (station) this.#exchanges.step(phase, station);
    };
  }

  get totals(): ChannelTotals {
    return this.#tally.totals;
  }

  add({ nodes, legs, grants, end }: Additions): void {
    const { places } = this.#signals;
    this.#signals.forgetHearers();
    if (legs.length > 0) places?.forget(this.#events.now / 1e6);
    for (const plan of nodes) this.#addNode(plan);
    for (const leg of legs) {
      const station = this.#stations.get(leg.node);
      if (station) places?.add(station, leg);
    }
    for (const grant of grants) if (grant.radio === this.#settings.number) this.#addLink(grant);
    if (end === Infinity) return;
    for (const station of this.#stations.values()) station.leaves = Math.min(station.leaves, microsecondUpTo(end));
  }

  submit(request: FrameRequest): void {
    const { 0: node, 2: kind, 5: release } = request;
    const station = this.#stations.get(node);
    if (kind === FrameKind.packet) this.#tally.unsent++;
    if (!station) return;
    const time = microsecondFrom(release);
    if (time <= this.#events.now) this.#enqueue(station, request);
    else this.#events.at(time, Phase.release, node, () => this.#enqueue(station, request));
  }

  runUntil(seconds: number): Outcome[] {
    this.#events.runUntil(microsecondUpTo(seconds + TOLERANCE));
    const outcomes = this.#outcomes;
    this.#outcomes = [];
    return outcomes;
  }

  #enqueue(station: Station, request: FrameRequest): void {
    const { 1: number, 2: kind, 3: link, 4: bytes, 6: isUrgent, 7: isExact } = request;
    const path = isUnicast(kind) ? station.paths.get(link) : undefined;
    if (!path && isUnicast(kind)) return;
    const duration = frameTime(bytes + (station.access.isEdca ? QOS_BYTES : 0), this.#settings.radio.bitRate);
    this.#exchanges.enqueue(
      station,
      { number, kind, path, duration, attempts: 0, hasArrived: false },
      isUrgent,
      isExact,
    );
  }

  #addNode(plan: NodePlan): void {
    const { seed, positions, watched, radio } = this.#settings;
    const own = plan.radios.find((one) => one.radio === this.#settings.number);
    if (!own) return;
    const station = new Station(plan, {
      seed,
      range: own.range,
      isWatched: watched?.includes(plan.id) ?? false,
      levels: this.#signals.levels,
      access: ACCESS[own.access ?? radio.access ?? "dcf"],
    });
    const { number, start, leaves, backoff } = station;
    this.#stations.set(number, station);
    if (positions === "tracks") for (const move of movesOf(plan.track)) this.#signals.places?.add(station, move);
    if (leaves === Infinity) return;
    this.#events.at(leaves, Phase.release, number, () => {
      this.#events.at(leaves + KEPT_AFTER_LEAVING, Phase.release, number, () => this.#stations.delete(number));
      this.#signals.places?.remove(station);
      if (!station.isMeasured || leaves <= start) return;
      this.#tally.busyTime += backoff.busyTime(leaves);
      this.#tally.presence += leaves - start;
    });
  }

  #addLink({ link, ends, ...window }: LinkPlan): void {
    const open = microsecondFrom(window.open);
    const close = microsecondUpTo(window.close);
    if (close <= open) return;
    const stations = ends.map(({ number }) => this.#stations.get(number) as Station);
    const paths = stations
      .toReversed()
      .map((peer): Path<Station> => ({ link, peer, open, close, busyBefore: 0, isCut: false, index: 0 }));
    this.#events.at(open, Phase.open, 0, () => {
      for (const [side, station] of stations.entries()) {
        paths[side].busyBefore = station.backoff.busyTime(open);
        station.paths.add(paths[side]);
      }
    });
    this.#events.at(close, Phase.close, 0, () => {
      const counts = stations.map((station, side) => station.paths.remove(paths[side]));
      for (const [side, { number, backoff }] of stations.entries()) {
        const { attempts, collisions, faded } = counts[side];
        const { attempts: peerAttempts, collisions: peerCollisions, faded: peerFaded } = counts[1 - side];
        const busy = Math.round((1e4 * (backoff.busyTime(close) - paths[side].busyBefore)) / (close - open)) / 1e4;
        this.#outcomes.push([
          "closed",
          number,
          link,
          { attempts, collisions, faded, peerAttempts, peerCollisions, peerFaded, busy },
        ]);
      }
    });
  }
}
