import type { Protocol } from "../api/protocol.js";
import cartorrent from "./cartorrent.js";
import direct from "./direct.js";
import epidemic from "./epidemic.js";
import firstContact from "./first-contact.js";
import maxProp from "./maxprop.js";
import networkCoding from "./network-coding.js";
import prophet from "./prophet.js";
import prophetV2 from "./prophet-v2.js";
import sprayAndWait from "./spray-and-wait.js";
import twoHop from "./two-hop.js";

export const BUILT_IN: readonly Protocol[] = [
  twoHop,
  direct,
  epidemic,
  cartorrent,
  networkCoding,
  sprayAndWait,
  prophet,
  prophetV2,
  maxProp,
  firstContact,
];
