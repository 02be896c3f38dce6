// The page of a validation.

import { count } from "../../base/numbers.js";
import { verdictCells } from "../../validation/verdict-text.js";
import { validationCharts } from "../charts/validation.js";
import type { ValidationData } from "../data.js";
import { card, el, section } from "./parts/dom.js";
import { figures } from "./parts/figure.js";
import { table } from "./parts/table.js";

export function validationPage({ validation }: ValidationData): HTMLElement[] {
  const { claims, replications, vehicles, packets, holds } = validation;
  const held = claims.filter((claim) => claim.holds).length;
  const header = ["topic", "claim", "predicted", "measured", "95%", "unit", "off by", "verdict"];
  return [
    el(
      "dl",
      { id: "answer", class: "cards" },
      card(
        "Claims that hold",
        `${held} of ${claims.length}`,
        holds ? "the validation passed" : "the validation failed",
      ),
      card("Vehicles", count(vehicles), `in ${replications} replications of each experiment`),
      card("Packets", count(packets), "sent between agents"),
    ),
    section("charts", "Measurement against prediction", figures(validationCharts(claims))),
    section(
      "table",
      "Every claim",
      table(
        "Claims",
        header,
        claims.map((claim) => [claim.topic, ...verdictCells(claim)]),
        2,
      ),
    ),
  ];
}
