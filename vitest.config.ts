import { defineConfig } from "vitest/config";

const INSTALL = ["test/project/install.test.ts"];

/** The files that take long, mostly because they start many processes. `npm run test:long` runs them. */
const LONG = [
  "test/cli/machines.test.ts",
  "test/nodes/agent/metrics.test.ts",
  "test/nodes/api/unnoticed.test.ts",
  "test/nodes/host/loading/*.test.ts",
  "test/nodes/program/{emulate,program,python}.test.ts",
  "test/nodes/protocols/{routers,shared-suite}.test.ts",
  "test/orchestrator/hosts/remote.test.ts",
  "test/orchestrator/queue/queue.test.ts",
  "test/orchestrator/run/{faults,host-count,one-events,run-inputs,same-results}.test.ts",
  "test/orchestrator/run/{maps,measuring,messages,one-settings,requests,traces,warnings}.test.ts",
  "test/orchestrator/study/{inputs,sweep,validate}.test.ts",
  "test/project/{docs,other-node,studies}.test.ts",
  "test/soak*.test.ts",
  "test/src/report/{pages,report}.test.ts",
  "test/src/trace/{fuzz,sumo-configurations}.test.ts",
];

export default defineConfig({
  test: {
    // Ending a worker thread that has a pending ZeroMQ receive aborts the process.
    pool: "forks",
    // Most tests wait for processes of their own, so a worker on every core still leaves the machine room.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    setupFiles: ["test/support/seed-properties.ts"],
    projects: [
      { extends: true, test: { name: "quick", include: ["test/**/*.test.ts"], exclude: [...LONG, ...INSTALL] } },
      { extends: true, test: { name: "long", include: LONG } },
      { extends: true, test: { name: "install", include: INSTALL } },
    ],
  },
});
