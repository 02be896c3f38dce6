// Holds the public types to the reports in api/. With --write, it brings those up to date.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Extractor, ExtractorConfig } from "@microsoft/api-extractor";

const root = fileURLToPath(new URL("..", import.meta.url));
const manifest = join(root, "package.json");
const { exports } = JSON.parse(readFileSync(manifest, "utf8"));
const write = process.argv.includes("--write");
const scratch = mkdtempSync(join(tmpdir(), "twohop-api-"));

for (const [entry, { types }] of Object.entries(exports).filter(([, { types }]) => types)) {
  const name = entry === "." ? "twohop" : basename(entry);
  const compilerOptions = { module: "nodenext", target: "es2023", types: ["node"], strict: true, skipLibCheck: true };
  const configObject = {
    projectFolder: root,
    mainEntryPointFilePath: join(root, types),
    newlineKind: "lf",
    compiler: { overrideTsconfig: { compilerOptions, files: [join(root, types)] } },
    apiReport: {
      enabled: true,
      reportFileName: name,
      reportFolder: join(root, "api"),
      reportTempFolder: scratch,
      // A type that is not exported is still public where an exported one holds it.
      includeForgottenExports: true,
    },
    messages: { extractorMessageReporting: { default: { logLevel: "none" } } },
  };
  const config = ExtractorConfig.prepare({ configObject, packageJsonFullPath: manifest });
  const result = Extractor.invoke(config, {
    localBuild: write,
    showDiagnostics: false,
    printApiReportDiff: !write,
    messageCallback: (message) => {
      message.handled = message.logLevel === "info";
    },
  });
  if (result.succeeded) continue;
  console.error(`The public types differ from api/${name}.api.md. If that is meant, run: npm run api`);
  process.exitCode = 1;
}
rmSync(scratch, { recursive: true });
