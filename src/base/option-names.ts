import { closest } from "./suggestion.js";

type Warn = (message: string) => void;

/**
 * Warns of each option that a function of the package does not have. It is no error, since a released script may pass
 * one. Returns where the call's warnings go.
 */
export function checkOptions(caller: string, options: { onWarning?: Warn }, known: readonly string[]): Warn {
  const { onWarning: warn = (message: string): void => process.emitWarning(message, "twohop") } = options;
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || known.includes(name)) continue;
    const match = closest(name, known);
    const advice = match === undefined ? `It has ${known.join(", ")}` : `Did you mean "${match}"?`;
    warn(`${caller}() has no option "${name}", so it is ignored. ${advice}`);
  }
  return warn;
}
