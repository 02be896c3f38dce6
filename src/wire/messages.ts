// What the orchestrator and its hosts say to each other, in MessagePack. Packets never pass here: see frame.ts.

import type { FileLayout } from "../coding/code.js";
import type { Leg, NodeKind, NodePlan } from "../mobility/mobility.js";
import type { AirInterface } from "../radio/air/air-interface.js";
import type { FrameRequest, Outcome } from "../radio/air/frames.js";
import type { BufferChoice, Problem, ProtocolChoice } from "../scenario/scenario.js";
import type { ProcessUsage } from "../system/process-usage.js";
import type { Address } from "./endpoints.js";

export type LogLevel = "links" | "packets";

/** What every node knows of a file without having it. */
export interface FileDescription extends FileLayout {
  id: string;
  /** Empty if it is one of several, and the run has no payloads. */
  sha256: string;
  /** -Infinity if it is there from the start. */
  at: number;
  expires: number;
  popularity: number;
  /** Whether every infostation has it. */
  isEverywhere: boolean;
  /** Ids and groups. */
  for: string[];
  /** Whether it is for some nodes, and starts at a vehicle. */
  isMessage: boolean;
  /** Of a response: the number of its request. Its source has it only once it has decoded that, some time after `at`. */
  answers?: number;
}

export interface GroupSettings {
  name: string;
  /** Its place in `protocols`. */
  protocol: number;
  relays: boolean;
  buffer: BufferChoice | null;
}

/** What is the same for every node of a run. */
export interface Settings {
  seed: number;
  step: number;
  files: FileDescription[];
  /** Whether there is more to them than one file that every infostation has from the start. */
  catalogue: boolean;
  /** The groups that some file is addressed to. */
  addressedGroups: string[];
  /** How many the run has. */
  infostations: number;
  /** The scenario's `measure.from`. */
  measureFrom: number | null;
  /** Whether logs and results name each file. */
  namesFiles: boolean;
  air: AirInterface;
  /** The first is the scenario's own. */
  protocols: ProtocolChoice[];
  /** Empty unless the scenario is mixed. Its nodes then have roles. */
  groups: GroupSettings[];
  /** "deliveries" is "packets" without the vectors. */
  log: LogLevel | "deliveries" | "none";
  keepFiles: boolean;
  /** If false, packets are vectors alone, though they take the airtime of whole ones. */
  payloads: boolean;
  /** Seconds for which a protocol may keep its host waiting. */
  timeout: number;
  /** The port on loopback at which the host waits for a debugger, before it loads the protocol. */
  inspect?: number | null;
  /** The ids of the nodes whose frames are written down. */
  captured?: string[] | null;
}

export interface GrantedNode {
  number: number;
  id: string;
  kind: NodeKind;
  /** Null for an infostation. */
  group: string | null;
  host: number;
  /** The same for nodes that run the same protocol. */
  dialect: number;
}

/** Leave for two nodes to send to each other. */
export interface Grant {
  link: number;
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
  /** What the 802.11p medium did in the step for which the host has just sent its frames. */
  | { type: "outcomes"; outcomes: Outcome[] };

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
  /** Of the broadcasts, at each node that was linked. */
  heard: number;
  lost: number;
}

/** Seconds from the sending of messages to a protocol's reaction, and the part of them that was spent waiting for a step's end. */
export interface StepWait {
  elapsed: number;
  waited: number;
}

/** Of the messages that made a protocol send to other nodes, and of those whose latency it observed. */
export type StepWaitReport = Record<"relaying" | "latencies", StepWait>;

export interface NodeReport {
  node: number;
  control: ControlReport;
  metrics: MetricReport[];
  stepWaits: StepWaitReport;
}

export interface DownloadReport {
  rank: number;
  /** The innovative packets that came from vehicles. */
  relayed: number;
  afterDecoding: number;
  decodedAt: number | null;
  /** Of the packet that completed it. */
  hops: number | null;
  /** Of the file that the vehicle solved for, if it had payloads to solve. */
  sha256: string | null;
}

/** Of a file that a vehicle had packets of. */
export interface HoldingReport {
  file: number;
  received: number;
  dropped: number;
  expired: number;
  /** If it wanted the file. */
  download: DownloadReport | null;
}

export interface VehicleReport extends NodeReport {
  fromRamp: number;
  fromInfostations: number;
  fromVehicles: number;
  sent: number;
  holdings: HoldingReport[];
}

export interface Results {
  logs: [id: string, lines: string][];
  links: LinkReport[];
  vehicles: VehicleReport[];
  infostations: NodeReport[];
  /** Blocks of pcapng. */
  captures: [id: string, bytes: Uint8Array][];
}

export const noResults = (): Results => ({ logs: [], links: [], vehicles: [], infostations: [], captures: [] });

/** A protocol's own name, and its options with the defaults filled in. */
export interface ProtocolDescription {
  name: string;
  options: Record<string, unknown>;
}

/** What one schedule asked of a host. */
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
  /** On 802.11p: the host's next step, and the frames that its nodes have queued. It waits for the outcomes. */
  | { type: "frames"; step: number; frames: FrameRequest[] }
  | ({ type: "results" } & Results)
  | { type: "file"; id: string; file: number; bytes: Uint8Array }
  /** The host has finished a schedule, and these are the last of its results. */
  | ({ type: "reached"; step: number; load: Load; usage: ProcessUsage } & Results)
  | { type: "failed"; message: string };
