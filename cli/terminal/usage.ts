// What a command looks like, and the errors for using one wrongly.
import type { Options, PositionalOptions } from "yargs";
import { InputError } from "../../src/base/errors.js";
import { closest } from "../../src/base/suggestion.js";

export interface Command {
  syntax: string;
  summary: string;
  positionals: Record<string, PositionalOptions>;
  options: Record<string, Options>;
  examples: [line: string, meaning: string][];
  /** The parser has checked `args` against the options, which is what gives them their type. */
  run(args: never): Promise<void> | void;
}

/** The same options, each with its choices and its default in its description. Help hides those along with the types. */
export function described<Option extends Options | PositionalOptions>(
  options: Record<string, Option>,
): Record<string, Option> {
  const entries = Object.entries(options).map(([name, option]) => {
    const { describe, choices, defaultDescription } = option as Options;
    const listed = choices ? `: ${choices.slice(0, -1).join(", ")} or ${choices.at(-1)}` : "";
    const usual = defaultDescription === undefined ? "" : `. Default: ${defaultDescription}`;
    return [name, { ...option, describe: `${describe}${listed}${usual}` }];
  });
  return Object.fromEntries(entries);
}

/** yargs turns a repeated flag into a list, and lets a flag have an empty value or be negated. */
export function checkUsage(args: Record<string, unknown>, options: Command["options"]): never {
  for (const [name, { array, type }] of Object.entries(options)) {
    const value = args[name];
    if (Array.isArray(value) && !array) throw new InputError(`--${name}: is given more than once`);
    if (type === "string" && [value].flat().some((one) => one === "" || one === false)) {
      throw new InputError(`--${name}: needs a value`);
    }
  }
  return args as never;
}

export function usageError(message: string, words: readonly string[], commands: readonly Command[]): InputError {
  const names = commands.map(({ syntax }) => syntax.split(" ")[0]);
  const command = commands[names.indexOf(words[0])];
  if (!command) {
    const match = closest(words[0], names);
    const hint = match === undefined ? `The commands are ${names.join(", ")}` : `Did you mean "${match}"?`;
    return new InputError(`"${words[0]}" is not a command. ${hint}`);
  }
  const flags = Object.keys(command.options);
  const unknown = /^Unknown arguments?: ([^,]+)/.exec(message)?.[1];
  const match = unknown === undefined ? undefined : closest(unknown, flags);
  const hint = match === undefined ? `See twohop ${words[0]} --help` : `Did you mean --${match}?`;
  const missing = message.startsWith("Not enough non-option");
  return new InputError(
    `${missing ? `Expected twohop ${command.syntax}` : message.replace(/\s*\n\s*/g, " ")}. ${hint}`,
  );
}
