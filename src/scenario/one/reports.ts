// The reports that The ONE's settings ask for.
import { usualReportFile } from "../keys/report-keys.js";
import { REPORT_TYPES } from "../scenario.js";
import type { Draft } from "./draft.js";
import type { Setting, Settings } from "./settings.js";

/** The characters that a file's name cannot have on some system. */
const fitForFile = (name: string): string => name.replace(/[\\/:*?"<>|\p{Cc}]/gu, "_");

const isKnown = (type: string): boolean => (REPORT_TYPES as readonly string[]).includes(type);

export function addReports(settings: Settings, draft: Draft): void {
  const findFor = (type: string, key: string): Setting | undefined => settings.find(`${type}.${key}`, `Report.${key}`);
  const asked = new Map<string, Setting>();
  for (let number = 1; number <= settings.get("Report.nrofReports").count; number++) {
    const setting = settings.get(`Report.report${number}`);
    asked.set(setting.text, setting);
  }
  const isWritten = (type: string): boolean => isKnown(type) && !((findFor(type, "interval")?.number ?? 0) > 0);
  const written = [...asked.keys()].filter(isWritten);
  const others = [...asked.keys()].filter((type) => !isWritten(type));
  if (others.length > 0) {
    const names = others.map((type) => (isKnown(type) ? `${type} at intervals` : type));
    const cause = `twohop does not write ${names.join(", ")}. It writes ${REPORT_TYPES.join(", ")}, each once for the whole run`;
    draft.warnings.push((asked.get(others[0]) as Setting).remark(cause));
  }
  const warmup = findFor("MessageStatsReport", "warmup");
  const from = warmup?.number ?? 0;
  if (from > 0) draft.set(["measure", "from"], from, warmup);
  if (written.length === 0) return;

  const nameSetting = settings.get("Scenario.name");
  const name = fitForFile(settings.filled(nameSetting));
  draft.set(["reports", "name"], name, nameSetting);
  for (const [place, type] of written.entries()) {
    const output = findFor(type, "output");
    const file = output && fitForFile(settings.filled(output).split(/[\\/]/).at(-1) as string);
    const ownWarmup = findFor(type, "warmup")?.number ?? 0;
    const precision = findFor(type, "precision");
    const granularity = type === "ContactTimesReport" && findFor(type, "granularity");
    const options = {
      ...(file && file !== usualReportFile(name, type) && { file }),
      ...(ownWarmup !== from && { warmup: ownWarmup }),
      ...(precision && { precision: Math.max(0, precision.number) }),
      ...(granularity && { granularity: granularity.number }),
    };
    draft.set(
      ["reports", "write", place],
      Object.keys(options).length > 0 ? { type, ...options } : type,
      asked.get(type),
    );
  }
}
