import { count, counted } from "../../src/base/numbers.js";
import type { Verdict } from "../../src/validation/claim.js";
import type { Validation } from "../../src/validation/topics.js";
import { verdictCells } from "../../src/validation/verdict-text.js";
import { table } from "./table.js";

function row(claim: Verdict): string[] {
  return verdictCells(claim).with(0, `  ${claim.text}`);
}

export function validationText({ claims, replications, vehicles, packets, holds }: Validation): string[] {
  const rows = claims.flatMap((claim, index) =>
    claim.topic === claims[index - 1]?.topic ? [row(claim)] : [claim.topic, row(claim)],
  );
  const failed = claims.filter((claim) => !claim.holds).length;
  return [
    ...table("lrrllrl", [["", "predicted", "measured", "95%", "", "off by", ""], ...rows]),
    "",
    holds
      ? `Every claim holds: ${claims.length} of ${claims.length}.`
      : `${failed} of ${counted(claims.length, "claim")} failed.`,
    `${count(replications)} replications of each experiment: ${counted(vehicles, "vehicle")} and ${counted(packets, "packet")} in all.`,
  ];
}
