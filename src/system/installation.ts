import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const require = createRequire(import.meta.url);
const root = dirname(require.resolve("twohop/package.json"));

export const VERSION: string = require("twohop/package.json").version;

/** The absolute path of a file that ships with the package. */
export function installedPath(...parts: string[]): string {
  return join(root, ...parts);
}
