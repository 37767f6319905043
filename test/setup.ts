import fc from "fast-check";

// For a longer search than the usual one: SEED=7 RUNS=5000 npm test
fc.configureGlobal({
  seed: Number(process.env.SEED ?? 5234),
  numRuns: Number(process.env.RUNS ?? 150),
});
