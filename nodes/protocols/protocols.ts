// The entry point `twohop/protocols`: the built-ins, for a variant to extend.

import { type BuiltIn, type BuiltInBehaviour, wrappable } from "../api/wrappable.js";
import cartorrentItself from "./cartorrent.js";
import directItself from "./direct.js";
import epidemicItself from "./epidemic.js";
import firstContactItself from "./first-contact.js";
import maxPropItself from "./maxprop.js";
import networkCodingItself from "./network-coding.js";
import prophetItself from "./prophet.js";
import prophetV2Itself from "./prophet-v2.js";
import sprayAndWaitItself from "./spray-and-wait.js";
import twoHopItself from "./two-hop.js";

export type { BuiltIn, BuiltInBehaviour };

export const twoHop: BuiltIn = wrappable(twoHopItself);
export const direct: BuiltIn = wrappable(directItself);
export const epidemic: BuiltIn = wrappable(epidemicItself);
export const cartorrent: BuiltIn = wrappable(cartorrentItself);
export const networkCoding: BuiltIn = wrappable(networkCodingItself);
export const sprayAndWait: BuiltIn = wrappable(sprayAndWaitItself);
export const prophet: BuiltIn = wrappable(prophetItself);
export const prophetV2: BuiltIn = wrappable(prophetV2Itself);
export const maxProp: BuiltIn = wrappable(maxPropItself);
export const firstContact: BuiltIn = wrappable(firstContactItself);
