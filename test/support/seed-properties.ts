import fc from "fast-check";

// FUZZ_RUNS asks for a long run, on a fresh seed that fast-check prints if it finds a fault.
const runs = process.env.FUZZ_RUNS;
fc.configureGlobal(runs ? { numRuns: Number(runs) } : { seed: 1, numRuns: 100 });
