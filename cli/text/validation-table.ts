import type { Verdict } from "../../src/validation/claim.js";
import type { Validation } from "../../src/validation/topics.js";
import { count, counted, significant } from "./numbers.js";
import { table } from "./table.js";

function row({ text, unit, rule, predicted, measured, high, holds }: Verdict): string[] {
  const relation = { above: "> ", atMost: "≤ " }[rule as string] ?? "";
  const off = measured !== null && (rule === "near" || rule === "exact") ? 100 * (measured / predicted - 1) : undefined;
  return [
    `  ${text}`,
    `${relation}${significant(predicted)}`,
    measured === null ? "-" : significant(measured),
    high === null || measured === null ? "" : `± ${significant(high - measured, 2)}`,
    unit,
    off === undefined ? "" : `${off < 0 ? "" : "+"}${off.toFixed(1)}%`,
    holds ? "holds" : "FAILS",
  ];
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
