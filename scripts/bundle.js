// The parts of the build that join many modules into few files. Each carries the licences of the libraries in it.
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

/** A package's licence file, or else the notice at the head of its code. */
function licenceOf(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (file) return readFileSync(join(folder, file), "utf8");
  for (const name of readdirSync(folder).filter((name) => name.endsWith(".js"))) {
    const notice = /^\/\*(\s*Copyright.*?)\*\//s.exec(readFileSync(join(folder, name), "utf8"));
    if (notice) return notice[1];
  }
  throw new Error(`${folder} has no licence to go with its code: leave it out of the bundle`);
}

function licencesOf(outputs) {
  const used = outputs.flatMap(({ inputs }) => Object.entries(inputs)).filter(([, input]) => input.bytesInOutput > 0);
  const packages = new Set(used.flatMap(([path]) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...packages]
    .map((folder) => `${folder.replace(/.*node_modules\//, "")}: ${licenceOf(folder).replace(/\s+/g, " ").trim()}`)
    .join("\n\n");
}

/** The report's page, as one script and one style sheet. */
export async function bundlePage() {
  const { metafile } = await build({
    entryPoints: ["src/report/page/main.ts", "src/report/page/style.css"],
    outdir: "dist/page",
    bundle: true,
    minify: true,
    metafile: true,
    target: "es2022",
  });
  appendFileSync("dist/page/main.js", `/*\n${licencesOf([metafile.outputs["dist/page/main.js"]])}\n*/\n`);
}

/** Replaces the compiler's output for each process's program. Loading module by module would double its start-up. */
export async function bundlePrograms() {
  const { metafile } = await build({
    entryPoints: [
      "cli/main.ts",
      "nodes/host/host-main.ts",
      "nodes/host/imports-main.ts",
      "orchestrator/replication/runner-main.ts",
    ],
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    bundle: true,
    splitting: true,
    metafile: true,
    platform: "node",
    format: "esm",
    target: "node20",
    // These read files of their own, or are loaded only for a queue or a trace.
    external: [
      "zeromq",
      "jiti",
      "bullmq",
      "ioredis",
      "saxes",
      "hyparquet",
      "hyparquet-compressors",
      "msgpackr-extract",
    ],
    // yargs measures its help with this, whose tables of emoji take a fifth of a command's start-up to build.
    alias: { "string-width": "./cli/text/width.ts" },
    // For the libraries that are CommonJS.
    banner: {
      js: 'import { createRequire as requireAt } from "node:module"; const require = requireAt(import.meta.url);',
    },
  });
  writeFileSync("dist/chunks/LICENSES.txt", `${licencesOf(Object.values(metafile.outputs))}\n`);
}
