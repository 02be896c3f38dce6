import type { Endpoints } from "./endpoints.js";

/** What a new host process is told, as JSON in the environment variable LAUNCH_VARIABLE. */
export interface Launch {
  host: number;
  /** The orchestrator's address. */
  orchestrator: string;
  endpoints: Endpoints;
}

export const LAUNCH_VARIABLE = "TWOHOP_HOST";
