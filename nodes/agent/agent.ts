import { addToGroup } from "../../src/base/grouping.js";
import { type NodePlan, tripOf } from "../../src/mobility/mobility.js";
import { metricValue } from "../../src/results/tally/metric-tally.js";
import { CARRIER, type FrameReader } from "../../src/wire/frame.js";
import type { ControlReport, NodeReport } from "../../src/wire/messages.js";
import { checkedBehaviour } from "../api/faults.js";
import { Port } from "../api/layers.js";
import type { Node } from "../api/protocol.js";
import type { HeldPacket } from "../packets/packet.js";
import { Capture } from "../radio/capture.js";
import { FreeControl } from "../radio/free-control.js";
import type { LinkEnd } from "../radio/link-end.js";
import type { Transmitter } from "../radio/transmitter.js";
import { TRANSMITTERS } from "../radio/transmitters.js";
import type { WireTransmitter } from "../radio/wire.js";
import { RequestService } from "../requests/request-service.js";
import { Arrivals } from "./arrivals.js";
import { PacketChooser } from "./packet-chooser.js";
import { Metrics } from "./records/metrics.js";
import { NodeLog } from "./records/node-log.js";
import { StepWaits } from "./records/step-waits.js";
import type { RunContext } from "./run-context.js";
import { NodeClock } from "./state/clock.js";
import { HookRunner } from "./state/hook-runner.js";
import { NodeFiles } from "./state/node-files.js";
import { NodeLinks } from "./state/node-links.js";
import { OpenLoopRules } from "./state/open-loop.js";
import { Timers } from "./state/timers.js";
import { Timeline } from "./timeline.js";
import { allFilesOf } from "./views/all-files.js";
import { LinkView, type Push } from "./views/link-view.js";
import { MessageSender } from "./views/message-sender.js";
import { nodeView } from "./views/node-view.js";
import { RequestCalls } from "./views/request-calls.js";

const agentsByView = new WeakMap<Node, Agent>();

/**
 * A node that runs a protocol: a state machine with no socket and no wall clock. Nodes differ only in their plans. This
 * class makes a node's parts and gives each what it needs. None of them refers back to it.
 */
export class Agent {
  readonly plan: NodePlan;
  readonly context: RunContext;
  /** The `node` that its protocol gets. */
  readonly view: Node;
  readonly timeline: Timeline;
  readonly clock: NodeClock;
  readonly hooks: HookRunner;
  readonly files: NodeFiles;
  readonly links = new NodeLinks();
  /** By the number of the radio. */
  readonly transmitters = new Map<number, Transmitter>();
  readonly log: NodeLog;
  readonly requests: RequestService;
  readonly capture: Capture | undefined;
  /** Whether its host has it among the agents that run the current step. */
  isAwake = false;
  /** Whether the node runs every step in which it has a link, because its program is asked step by step. */
  runsEveryStep = false;
  readonly #timers = new Timers();
  readonly #rules: OpenLoopRules;
  readonly #arrivals: Arrivals;
  readonly #messages: MessageSender;
  readonly #push: Push;
  readonly #metrics: Metrics;
  readonly #stepWaits = new StepWaits();
  readonly #control: ControlReport = { broadcasts: 0, bytes: 0, heard: 0, lost: 0 };

  /** The agent whose protocol was given this `node`. */
  static of(view: Node): Agent {
    return agentsByView.get(view) as Agent;
  }

  constructor(plan: NodePlan, context: RunContext) {
    const { settings, layouts, names, sources, fileNumbers, hasMessages } = context;
    const { role } = plan;
    const { definition, options, port, isOpenLoop } = context.protocols[role.protocol];
    const { links, transmitters } = this;
    const timers = this.#timers;
    const control = this.#control;
    const stepWaits = this.#stepWaits;
    const clock = new NodeClock(plan, settings.step);
    const hooks = new HookRunner(plan.id, clock, port);
    const rules = new OpenLoopRules(isOpenLoop, role);
    const log = new NodeLog(settings.log !== "none");
    const metrics = new Metrics(settings.measureFrom ?? -Infinity);
    const capture = settings.captured?.includes(plan.id) ? new Capture(plan, settings.files) : undefined;
    const files = new NodeFiles({ plan, settings, layouts, names, sources, clock, hooks, rules, timers, log });
    const allFiles = allFilesOf(files, settings, clock, plan.id);
    const mayHavePacket = (link: LinkEnd): boolean => chooser.mayHavePacket(link);
    for (const { radio, capacity } of plan.radios) {
      const air = settings.radios[radio];
      const { seed, step: stepSeconds } = settings;
      const needs = { node: plan, seed, stepSeconds, air, capacity, clock, control, capture, mayHavePacket };
      transmitters.set(radio, new TRANSMITTERS[air.channel](needs));
    }
    const freeControl = new FreeControl(control, capture);
    const [{ radio }] = plan.radios;
    const firstRadio = { radio, isControlFree: settings.radios[radio].isControlFree };
    const messages = new MessageSender({ hooks, rules, stepWaits, transmitters, freeControl, firstRadio });
    const wireOf = (link: LinkEnd): WireTransmitter => transmitters.get(link.grant.radio) as WireTransmitter;
    const { holdings, buffer } = files;
    const heldOf = (file: number): HeldPacket[] =>
      buffer ? [...buffer.heldOf(file), ...arrivals.untoldOf(file)] : (holdings.find(file)?.heldRank.kept ?? []);
    const requests = new RequestService({
      plan,
      settings,
      layouts,
      sources,
      clock,
      timers,
      hooks,
      holdings,
      log,
      heldOf,
      wireOf,
      send: (link, message) => messages.sendOwn(link, message),
      viewOf: (file) => files.viewOf(file),
    });
    const { responder } = requests;
    const calls = new RequestCalls({ plan, settings, fileNumbers, clock, rules, files, links, requests, wireOf });
    const arrivals = new Arrivals({ clock, hooks, rules, files, stepWaits, requests, hasMessages });
    // The promise of being reactive is about vehicles that send. Built-ins also keep it where they answer requests.
    const keepsPromise = responder ? port === Port.builtIn : !role.sendsByDefault && role.relays;
    const chooser = new PacketChooser({
      role,
      descriptions: settings.files,
      hooks,
      files,
      links,
      control,
      responder,
      isReactive: Boolean(definition.reactive) && keepsPromise,
      encodeAny: allFiles.encode,
    });
    this.plan = plan;
    this.context = context;
    this.clock = clock;
    this.hooks = hooks;
    this.files = files;
    this.log = log;
    this.capture = capture;
    this.requests = requests;
    this.#push = (link, content) => calls.push(link, content);
    this.#rules = rules;
    this.#arrivals = arrivals;
    this.#messages = messages;
    this.#metrics = metrics;
    this.timeline = new Timeline({
      clock,
      hooks,
      timers,
      links,
      transmitters,
      freeControl,
      chooser,
      arrivals,
      files,
      log,
      requests,
    });
    this.view = nodeView({
      plan,
      settings,
      fileNumbers,
      options,
      clock,
      hooks,
      timers,
      links,
      files,
      allFiles,
      messages,
      log,
      metrics,
      stepWaits,
      calls,
      cache: responder?.cache,
    });
    agentsByView.set(this.view, this);
    this.#planTrip();
  }

  /** The next step in which the node has work, unless something arrives before. It may be one that is already over. */
  get nextStep(): number {
    return this.runsEveryStep && this.links.all.length > 0 ? -Infinity : this.timeline.nextStep;
  }

  leaveAt(time: number): void {
    this.clock.leaveAt(time);
    this.#timers.endAt(this.clock.leavesAt);
  }

  /** Has the protocol make the node's hooks. */
  start(): void {
    const { plan, hooks, view } = this;
    const { definition, review } = this.context.protocols[plan.role.protocol];
    hooks.run(() => {
      // Only a protocol's `vehicle` has to be there, and to return something.
      const made = plan.kind === "vehicle" ? definition.vehicle(view) : (definition[plan.kind]?.(view) ?? {});
      const behaviour = checkedBehaviour(made);
      for (const joined of hooks.layers.joined) checkedBehaviour(joined);
      this.#rules.assertMayHave(behaviour);
      if (plan.kind === "server" && behaviour.next)
        throw new TypeError("the server has no slots, so its next() would never be called. Use link.push()");
      hooks.behaviour = review?.(behaviour, hooks.layers) ?? behaviour;
    });
    if (hooks.behaviour.onFile) this.#planFileEvents();
  }

  addLink(link: LinkEnd): void {
    link.view = new LinkView(link, this.#messages, this.#push);
    this.timeline.addLink(link);
  }

  /** Takes a record of a frame, whose memory must last until the node's next `deliver`. */
  accept(link: LinkEnd, record: FrameReader): void {
    if (record.form === CARRIER) {
      this.transmitters.get(link.grant.radio)?.sense?.(link, record);
      return;
    }
    this.capture?.heard(link, record);
    this.#arrivals.accept(link, record);
  }

  /** Frees what a node that has left still holds, and returns its final report. Its measures go into its log too. */
  close(): NodeReport {
    const { plan, clock } = this;
    const { copies, holdings } = this.files;
    const metrics = this.#metrics.report();
    const values = Object.fromEntries(metrics.map((metric) => [metric[0], metricValue(metric)]));
    if (metrics.length > 0) this.log.note(this.clock.lastMoment, "metrics", () => ({ values }));
    this.files.maker.release();
    return {
      node: this.plan.number,
      sent: this.links.sent,
      control: this.#control,
      metrics,
      stepWaits: this.#stepWaits.report,
      copies: copies.report(plan.number, holdings.ownFiles, plan.start, clock.leavesAt),
      aborted: copies.aborted,
      ...this.requests.report,
      ...this.files.holdings.close(),
    };
  }

  #planTrip(): void {
    const { files, log } = this;
    const trip = tripOf(this.plan);
    if (!trip) return;
    this.leaveAt(trip.leave);
    log.note(trip.enter, "enter", () => ({ velocity: trip.velocity }));
    log.note(trip.leave, "leave", () => ({
      rank: files.rankAt(trip.leave),
      ...(files.buffer && files.holdings.losses),
    }));
  }

  /** Sets one timer for each moment at which files come into being that the node has or wants. */
  #planFileEvents(): void {
    const { files, hooks, clock } = this;
    const byTime = new Map<number, number[]>();
    for (const file of files.holdings.ownOrWanted) {
      const { at, expires, answers } = this.context.settings.files[file];
      const time = Math.max(at, clock.time);
      // A response comes into being when its request has been decoded.
      if (time >= expires || (answers !== undefined && files.holdings.toAnswer.has(answers))) continue;
      addToGroup(byTime, time, file);
    }
    for (const [time, together] of byTime) {
      this.#timers.at(time, () => {
        for (const file of together) hooks.behaviour.onFile?.(files.viewOf(file));
      });
    }
  }
}
