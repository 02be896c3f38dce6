import type { SourceBlocks } from "../../src/coding/source-blocks.js";
import type { NodePlan } from "../../src/mobility/mobility.js";
import type { Agent } from "../agent/agent.js";
import type { AgentSettings } from "../agent/agent-settings.js";
import { logsPackets } from "../agent/download-log.js";
import { Infostation } from "../agent/infostation.js";
import { Vehicle } from "../agent/vehicle.js";
import { Download } from "../packets/download.js";
import { PacketStore } from "../packets/packet-store.js";
import type { SolvedFiles } from "../packets/solved-files.js";

/** Only an infostation is given the `source`. */
export function newAgent(
  plan: NodePlan,
  settings: AgentSettings,
  source: SourceBlocks | undefined,
  solved: SolvedFiles,
): Agent {
  if (plan.kind === "infostation") return new Infostation(plan, settings, source as SourceBlocks);
  const { coded, keepFiles, openLoop } = settings;
  // A log entry reads its packet later, and a protocol that hears of relayed packets may hold any of them.
  const store = new PacketStore(openLoop && !logsPackets(settings));
  return new Vehicle(
    plan,
    settings,
    store,
    new Download({ coded, keepFiles, watched: !openLoop, solved }, store, plan.enter),
  );
}
