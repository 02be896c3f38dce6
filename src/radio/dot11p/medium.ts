import { TOLERANCE } from "../../base/time.js";
import type { Leg, NodePlan } from "../../mobility/mobility.js";
import type { FrameRadio } from "../../scenario/scenario.js";
import { FrameKind, type FrameRequest, isUnicast, type Outcome } from "../air/frames.js";
import { frameTime } from "../air/phy.js";
import { movesOf } from "../space/places.js";
import { ChannelTally, type ChannelTotals } from "./channel-tally.js";
import { Events, Phase } from "./events.js";
import { Exchanges } from "./exchanges.js";
import type { Path } from "./paths.js";
import { Ether } from "./signals.js";
import { microsecondFrom, microsecondUpTo, Station } from "./station.js";

export interface MediumSettings {
  seed: number;
  /** Its range is the longest of any node. */
  radio: FrameRadio;
  /** Where positions come from: each node's whole track, legs that are added as time goes on, or nowhere. */
  positions: "tracks" | "legs" | "none";
  /** The ids of nodes that are told of every attempt. */
  watched?: readonly string[] | null;
}

/** Microseconds for which a station is kept after it has left: more than any frame exchange lasts. */
const LINGER = 10_000;

interface LinkPlan {
  link: number;
  open: number;
  close: number;
  ends: readonly { number: number }[];
}

/** What begins in some span of time. */
export interface Arrivals {
  nodes: readonly NodePlan[];
  legs: readonly Leg[];
  grants: readonly LinkPlan[];
  /** When the last vehicle leaves; Infinity while that is not known. */
  end: number;
}

/**
 * The 802.11p channel of a whole run: a state machine with no I/O. Tell it of nodes, links and frames before their
 * time comes, and run it. The order in which different nodes' frames are submitted makes no difference.
 */
export class Medium {
  readonly #settings: MediumSettings;
  readonly #stations = new Map<number, Station>();
  readonly #events = new Events();
  readonly #ether: Ether;
  readonly #tally: ChannelTally;
  readonly #exchanges: Exchanges;
  #outcomes: Outcome[] = [];

  constructor(settings: MediumSettings) {
    const { radio, positions } = settings;
    this.#settings = settings;
    this.#ether = new Ether(radio, positions !== "none");
    this.#tally = new ChannelTally(radio.range);
    const emit = (outcome: Outcome): unknown => this.#outcomes.push(outcome);
    this.#exchanges = new Exchanges(radio.bitRate, this.#events, this.#ether, this.#tally, emit);
    this.#events.onStep = (phase, node) => {
      const station = this.#stations.get(node);
      if (station) this.#exchanges.step(phase, station);
    };
  }

  get totals(): ChannelTotals {
    return this.#tally.totals;
  }

  add({ nodes, legs, grants, end }: Arrivals): void {
    const { places } = this.#ether;
    this.#ether.forgetHearers();
    if (legs.length > 0) places?.forget(this.#events.now / 1e6);
    for (const plan of nodes) this.#addNode(plan);
    for (const leg of legs) places?.add(this.#stations.get(leg.node) as Station, leg);
    for (const grant of grants) this.#addLink(grant);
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

  /** Returns what has happened since the last call, in order. */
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
    const duration = frameTime(bytes, this.#settings.radio.bitRate);
    this.#exchanges.enqueue(
      station,
      { number, kind, path, duration, attempts: 0, hasArrived: false },
      isUrgent,
      isExact,
    );
  }

  #addNode(plan: NodePlan): void {
    const { seed, radio, positions, watched } = this.#settings;
    const station = new Station(plan, seed, plan.role?.range ?? radio.range, watched?.includes(plan.id) ?? false);
    const { number, start, leaves, backoff } = station;
    this.#stations.set(number, station);
    if (positions === "tracks") for (const move of movesOf(plan.track)) this.#ether.places?.add(station, move);
    if (leaves === Infinity) return;
    this.#events.at(leaves, Phase.release, number, () => {
      this.#events.at(leaves + LINGER, Phase.release, number, () => this.#stations.delete(number));
      this.#ether.places?.remove(station);
      if (!station.isMeasured || leaves <= start) return;
      this.#tally.busyTime += backoff.busyTime(leaves);
      this.#tally.presence += leaves - start;
    });
  }

  #addLink({ link, ends, ...window }: LinkPlan): void {
    const [open, close] = [microsecondFrom(window.open), microsecondUpTo(window.close)];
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
