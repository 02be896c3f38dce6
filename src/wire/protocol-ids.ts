import type { ProtocolChoice } from "../scenario/scenario.js";

/**
 * For each protocol, the place of the first in the list that is the same code, whatever its options. Nodes understand
 * each other's messages and headers only if their protocols have the same id.
 */
export function protocolIds(protocols: readonly ProtocolChoice[]): number[] {
  const codes = protocols.map((one) => JSON.stringify("name" in one ? one.name : [one.command, one.folder]));
  return codes.map((code) => codes.indexOf(code));
}
