// Installs what is missing and compiles what is stale. It is plain JavaScript because it runs before any compiler
// is installed. It writes to standard error only, which leaves standard output to `npm pack` and `twohop --json`.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  appendFileSync,
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const INPUTS = [
  "index.ts",
  "cli",
  "orchestrator",
  "nodes",
  "src",
  "bench",
  "scripts/build.js",
  "tsconfig.json",
  "package.json",
];
const STAMP = "dist/.inputs";

function call(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}

function install() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  const names = Object.keys({ ...dependencies, ...devDependencies });
  if (names.every((name) => existsSync(join("node_modules", name, "package.json")))) return;
  console.error("Installing dependencies...");
  call("npm", ["ci", "--include=dev", "--no-dry-run", "--no-audit", "--no-fund"], {
    shell: process.platform === "win32",
  });
}

function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesUnder(join(path, name)));
}

/** The report's page, as one script that carries the licences of the libraries in it. */
async function bundlePage() {
  const { build } = await import("esbuild");
  const entryPoints = ["src/report/page/main.ts", "src/report/page/style.css"];
  const { metafile } = await build({
    entryPoints,
    outdir: "dist/page",
    bundle: true,
    minify: true,
    metafile: true,
    target: "es2022",
  });
  const used = Object.entries(metafile.outputs["dist/page/main.js"].inputs).filter(
    ([, { bytesInOutput }]) => bytesInOutput > 0,
  );
  const packages = new Set(used.flatMap(([path]) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const licences = [...packages].map((folder) => {
    const name = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    return `${folder.replace(/.*node_modules\//, "")}: ${readFileSync(join(folder, name), "utf8").replace(/\s+/g, " ")}`;
  });
  appendFileSync("dist/page/main.js", `/*\n${licences.join("\n\n")}\n*/\n`);
}

async function compile() {
  const hash = createHash("sha256");
  for (const file of INPUTS.flatMap(filesUnder)) hash.update(file).update(readFileSync(file));
  const inputs = hash.digest("hex");
  if (existsSync(STAMP) && readFileSync(STAMP, "utf8") === inputs) return;

  console.error("Building...");
  rmSync("dist", { recursive: true, force: true });
  call(process.execPath, [
    "node_modules/assemblyscript/bin/asc.js",
    "src/coding/kernel/index.ts",
    ...["--outFile", "dist/kernel.wasm", "--enable", "simd", "--runtime", "stub"],
    ...["--optimizeLevel", "3", "--shrinkLevel", "0", "--noAssert"],
  ]);
  call(process.execPath, ["node_modules/typescript/bin/tsc"]);
  await bundlePage();
  chmodSync("dist/cli/main.js", 0o755);
  writeFileSync(STAMP, inputs);
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
install();
await compile();
