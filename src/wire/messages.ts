// What the orchestrator and its hosts say to each other, in MessagePack. Packets never pass here: see frame.ts.

import type { FileLayout } from "../coding/code.js";
import type { NodeKind, Request } from "../content/role.js";
import type { Leg, NodePlan } from "../mobility/mobility.js";
import type { AirInterface } from "../radio/air/air-interface.js";
import type { FrameRequest, Outcome } from "../radio/air/frames.js";
import type { Turn, TurnRequest } from "../radio/exclusive/turns.js";
import type { Problem } from "../scenario/problems.js";
import type { ProtocolChoice } from "../scenario/scenario.js";
import type { ProcessUsage } from "../system/process-usage.js";
import type { Address } from "./endpoints.js";

export type LogLevel = "links" | "packets";

/** What every node knows of a file without having it. */
export interface FileDescription extends FileLayout {
  id: string;
  /** The name that logs and results give the file. Null if the scenario lists no files, so that its file needs none. */
  label: string | null;
  /** The name of the random streams from which the file's encoding vectors are drawn. */
  encodingStream: string;
  /** The digest is empty if the file is one of several and the run has no payloads, or if it is generated or pooled. */
  sha256: string;
  /** -Infinity if it is there from the start. */
  at: number;
  expires: number;
  popularity: number;
  /** Whether the file has no `source`, and so starts at every node whose role has the common files. */
  isCommon: boolean;
  /** The ids and groups that the file is addressed to. */
  for: string[];
  /** Whether it is enough that one of those gets it. */
  isForAny: boolean;
  /** Whether it is generated, or else is for some nodes and starts at a vehicle. */
  isMessage: boolean;
  /** Whether `content.messages` has made it. */
  isGenerated: boolean;
  /** False if it never comes into being, because no source is there in its time. */
  isMade: boolean;
  /** Whether a host makes its bytes from the seed when they are needed. Otherwise it is sent them. */
  isMadeOnDemand: boolean;
  /** Whether a host also frees its blocks while no node sends them. */
  isPooled: boolean;
  /** Of a response: the number of its request. Its source has it only once it has decoded that, some time after `at`. */
  answers?: number;
}

export interface GroupSettings {
  name: string;
  /** Its place in `protocols`. */
  protocol: number;
}

/** What is the same for every node of a run. */
export interface Settings {
  seed: number;
  /** The length of a step, in seconds. */
  step: number;
  files: FileDescription[];
  /** By number. The wires come last. */
  radios: AirInterface[];
  /** The first is the scenario's own. */
  protocols: ProtocolChoice[];
  /** For each protocol, whether its promise of being open-loop counts in this run. */
  mayBeOpenLoop: boolean[];
  /** Whether hosts may run ahead of each other, if the protocol is open-loop. */
  mayRunAhead: boolean;
  /** The default group is always among them. */
  groups: GroupSettings[];
  /** Whether the results are also given by group. */
  reportsGroups: boolean;
  /** Whether they have a row for each download. */
  listsDownloads: boolean;
  /** Whether a log's `decoded` entry follows all the packets of its moment, and not just the one that completed the file. */
  logsDecodingLast: boolean;
  /** What protocols read as `node.catalogue`. */
  catalogue: boolean;
  /** What protocols read as `node.onlyMessages` and `node.wholeMessages`. */
  onlyMessages: boolean;
  wholeMessages: boolean;
  /** What protocols read as `node.onDemand`. */
  onDemand: boolean;
  /** Whether the scenario has requests. A protocol may make some in any case. */
  hasRequests: boolean;
  /** The scenario's `content.deadline`. */
  deadline: number | null;
  /** Whether the run has one host from start to end. That host then runs the arbiter of turns itself. */
  hasOneHost: boolean;
  /** The groups that some file is addressed to. */
  addressedGroups: string[];
  /** How many infostations the run has. */
  infostations: number;
  /** The scenario's `measure.from`. */
  measureFrom: number | null;
  /** "deliveries" is "packets" without the vectors. */
  log: LogLevel | "deliveries" | "none";
  keepFiles: boolean;
  /** If false, packets are vectors alone, though they take the airtime of whole ones. */
  payloads: boolean;
  /** Seconds for which a protocol may keep its host waiting. */
  timeout: number;
  /** The port on loopback at which the host waits for a debugger, before it loads the protocol. */
  inspect?: number | null;
  /** The address at which the process that has asked for this run waits to make the protocol's decisions. */
  caller?: string | null;
  /** The ids of the nodes whose frames are written down. */
  captured?: string[] | null;
}

export interface GrantedNode {
  number: number;
  id: string;
  kind: NodeKind;
  /** Null for an infostation. */
  group: string | null;
  receivesPackets: boolean;
  /** The same for nodes that run the same protocol. */
  protocolId: number;
  host: number;
}

/** Permission for two nodes to send to each other, with one of their radios. */
export interface Grant {
  link: number;
  radio: number;
  open: number;
  close: number;
  /** Slots a second, in each direction. */
  slotRate: number;
  ends: [GrantedNode, GrantedNode];
}

/** A host's part of a slice of time. It may run up to and including step `until`. */
export interface Schedule {
  type: "schedule";
  until: number;
  /** The last step that every host has finished. */
  settled: number;
  /** A host that has run this many steps reports its results, even in the middle of the schedule. */
  reportEvery: number;
  /** How many hosts have a part in this slice of time. */
  hosts: number;
  nodes: NodePlan[];
  legs: Leg[];
  grants: Grant[];
  /** The ids of any host's nodes that this one has not been told of, where a protocol may ask for a packet's origin. */
  names: [node: number, id: string][];
  /** When the last vehicle leaves; Infinity while that is not known. */
  end: number;
  /** Where the hosts that these grants name for the first time take packets. */
  peers: [host: number, address: Address][];
  /** Hosts that have ended. */
  gone: number[];
  /** Whether the host may use a second core. */
  spareCore: boolean;
  last: boolean;
}

export type Order =
  | { type: "setup"; settings: Settings }
  /** Only for a host that carries a node at which these files start. */
  | { type: "content"; files: [file: number, bytes: Uint8Array][] }
  | Schedule
  /** By radio: what its medium has done for the host's nodes, through the step for which the host sent frames. */
  | { type: "outcomes"; outcomes: Outcome[][] }
  /** The turns that start in the step for which the host sent bids. */
  | { type: "turns"; turns: Turn[] };

/** One node's count of one link, once it has closed. */
export interface LinkReport {
  link: number;
  node: number;
  /** The packets that it handed to its radio. */
  offered: number;
  received: number;
  /** Of those offered: the ones that went on the air and did not arrive, and the ones that never went on the air. */
  lost: number;
  unsent: number;
  starved: number;
  /** The airtime of its packets that arrived, with their headers. */
  packetBytes: number;
  /** Its control messages that arrived, and the bytes of all that went on the air, with headers. */
  messages: number;
  messageBytes: number;
}

/** One of a protocol's own measures, at one node. */
export type MetricReport = [name: string, kind: "count" | "observe", total: number, calls: number];

/** What a node sent that belongs to no one link: broadcast messages, and the headers of packets. */
export interface ControlReport {
  broadcasts: number;
  bytes: number;
  /** How often those broadcasts were heard and lost, counted at each node that was linked. */
  heard: number;
  lost: number;
}

/** Seconds from the sending of messages to a protocol's reaction, and the part of them that was spent waiting for a step's end. */
export interface StepWait {
  elapsed: number;
  waited: number;
}

/** The waits of the messages that made a protocol send to other nodes, and of those whose latency it observed. */
export type StepWaitReport = Record<"relaying" | "latencies", StepWait>;

export interface DownloadReport {
  rank: number;
  /** The innovative packets that came from vehicles. */
  relayed: number;
  /** Those that came by cellular. */
  fromCellular: number;
  afterDecoding: number;
  decodedAt: number | null;
  /** The hops of the packet that completed the file. */
  hops: number | null;
  /** The digest of the file that the vehicle solved for, if it had payloads to solve. */
  sha256: string | null;
}

/** A vehicle's counts for one file of which it had packets. */
export interface HoldingReport {
  file: number;
  received: number;
  dropped: number;
  expired: number;
  /** Null unless the vehicle wanted the file. */
  download: DownloadReport | null;
}

/** The packets that a node received. */
export interface ReceptionReport {
  fromRamp: number;
  fromInfostations: number;
  fromVehicles: number;
  fromCellular: number;
  /** These are not among those of the holdings. */
  fromBackhaul: number;
  holdings: HoldingReport[];
}

/** Why a copy of a message ended. One that is `held` was still there when its node left. */
export const COPY_ENDINGS = ["held", "dropped", "expired", "removed"] as const;
export type CopyEnding = (typeof COPY_ENDINGS)[number];

/** One time for which a node had a whole message. It is `from` the node itself if the message started there. */
export type CopyReport = [
  file: number,
  from: number,
  receivedAt: number,
  endedAt: number,
  ending: number,
  hops: number,
];

/** The measured requests that an infostation was asked, and all that its cache did. docs/requests.md describes the fields. */
export interface CacheReport {
  hits: number;
  delayedHits: number;
  misses: number;
  fetches: number;
  evictions: number;
}

/** The final report of a node that has left. */
export interface NodeReport extends ReceptionReport {
  node: number;
  /** The packets that it put on the air. */
  sent: number;
  control: ControlReport;
  metrics: MetricReport[];
  stepWaits: StepWaitReport;
  /** `ending` is a place in `COPY_ENDINGS`. */
  copies: CopyReport[];
  /** The file of each transfer that the closing of its link cut short. Only one of the two ends reports it. */
  aborted: number[];
  /** Those that it made, by its role or by its protocol, in order. */
  requests?: Request[];
  cache?: CacheReport;
}

export interface Results {
  logs: [id: string, lines: string][];
  links: LinkReport[];
  nodes: NodeReport[];
  /** Blocks of pcapng. */
  captures: [id: string, bytes: Uint8Array][];
}

export const noResults = (): Results => ({ logs: [], links: [], nodes: [], captures: [] });

/** A protocol's own name, and its options with the defaults filled in. */
export interface ProtocolDescription {
  name: string;
  options: Record<string, unknown>;
}

/** A host's work since its last report of this. */
export interface Load {
  /** How far it is behind with work that it may put off, from 0 to 1. */
  backlog: number;
  /** The steps that it took in lockstep, and the seconds of its own work. */
  steps: number;
  seconds: number;
}

export type Report =
  | { type: "hello"; address: Address }
  /** Hosts that are `pipelined` need not wait for each other in every step. */
  | { type: "ready"; protocols: ProtocolDescription[]; pipelined: boolean }
  /** The problems' paths start from the key of that protocol. */
  | { type: "refused"; protocol: number; problems: Problem[] }
  /** Something is amiss in the protocol. It is `unrepeatable` if two runs may differ for it. */
  | { type: "warning"; message: string; unrepeatable: boolean }
  | { type: "alive"; time: number | null }
  /** The host's next step, and by radio the frames that its nodes have queued for a medium. It waits for the outcomes. */
  | { type: "frames"; step: number; frames: FrameRequest[][] }
  /** The host's next step, and its nodes' requests to the arbiter. It waits for the turns. */
  | { type: "bids"; step: number; requests: TurnRequest[] }
  | ({ type: "results" } & Results)
  | { type: "file"; id: string; file: number; bytes: Uint8Array }
  /** The host has finished every step through this one, which ends at `time`. These are its last results up to there. */
  | ({ type: "reached"; step: number; time: number; load: Load; usage: ProcessUsage } & Results)
  | { type: "failed"; message: string };
