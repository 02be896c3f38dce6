import type { Role } from "../scenario/scenario-paths.js";
import type { Links } from "./links.js";

/** Files that refer to each other, and so must keep their places relative to each other. */
export interface Source {
  role: Role;
  /** Folders that the scenario's paths lead through. */
  folders: string[];
  /** Files that the scenario or another input names. */
  named: string[];
  /** Files that are inputs for where they are, so that their names matter too. */
  found: string[];
  links: Links;
  /** Files that are reached by an absolute path in some code, so that no copy can stand in for them. */
  pinned?: string[];
}
