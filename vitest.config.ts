import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Ending a worker thread that has a pending ZeroMQ receive aborts the process.
    pool: "forks",
    // Most tests wait for processes of their own, so a worker on every core still leaves the machine room.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    setupFiles: ["test/support/seed-properties.ts"],
  },
});
