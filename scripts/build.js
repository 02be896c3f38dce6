// Installs what is missing and compiles what is stale. It is plain JavaScript because it runs before any compiler
// is installed. It writes to standard error only, which leaves standard output to `npm pack` and `twohop --json`.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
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
  "scripts/bundle.js",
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
    // That warning is of vectors passed to JavaScript, and is given for those passed between the kernel's own files.
    ...["--disableWarning", "112"],
  ]);
  call(process.execPath, ["node_modules/typescript/bin/tsc"]);
  // It imports esbuild, which may only just have been installed.
  const { bundlePage, bundlePrograms } = await import("./bundle.js");
  await Promise.all([bundlePage(), bundlePrograms()]);
  chmodSync("dist/cli/main.js", 0o755);
  writeFileSync(STAMP, inputs);
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
install();
await compile();
