import type { Address, Endpoints } from "./endpoints.js";

/** What a new host process is told, as JSON in the environment variable LAUNCH_VARIABLE, which only its user sees. */
export interface Launch {
  host: number;
  orchestrator: Address;
  endpoints: Endpoints;
  /** Only on another machine than the orchestrator's. */
  remote?: {
    /** The folder under which the protocol's files stand as they do under the orchestrator's root. */
    mirror: string;
    /** Seconds for which a connection may be silent. */
    timeout: number;
  };
}

export const LAUNCH_VARIABLE = "TWOHOP_HOST";
