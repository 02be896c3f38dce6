import type { Problem, ProtocolChoice } from "../src/scenario/scenario.js";
import { suggestion } from "../src/suggestion.js";
import type { Protocol } from "./protocol.js";
import twoHop from "./protocols/two-hop.js";

const BUILT_IN: readonly Protocol[] = [twoHop];

export interface LoadedProtocol {
  protocol: Protocol;
  /** The scenario's choice, with every option filled in. */
  choice: ProtocolChoice;
}

export function loadProtocol(choice: ProtocolChoice): LoadedProtocol | Problem[] {
  const protocol = BUILT_IN.find(({ name }) => name === choice.name);
  if (!protocol) {
    const hint = suggestion(
      choice.name,
      BUILT_IN.map(({ name }) => name),
    );
    return [{ path: ["protocol", "name"], message: `no protocol is called "${choice.name}". ${hint}` }];
  }
  const problems = Object.keys(choice.options).map((key) => ({
    path: ["protocol", "options", key],
    message: `${protocol.name} has no options`,
  }));
  return problems.length > 0 ? problems : { protocol, choice };
}
