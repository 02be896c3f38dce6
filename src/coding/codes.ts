import type { Code, CodeDefinition } from "./code.js";
import { lt } from "./lt-code.js";
import { uniform, uniform256 } from "./uniform-code.js";

export const CODES: Record<Code["name"], CodeDefinition> = { uniform, lt };

export const CODE_NAMES = Object.keys(CODES) as Code["name"][];

export const codeOf = ({ name, field }: Pick<Code, "name" | "field">): CodeDefinition =>
  field === 256 ? uniform256 : CODES[name];
