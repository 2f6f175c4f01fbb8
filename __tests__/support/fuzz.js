/** The same cases every time, unless FUZZ_SEED asks for others. FUZZ_TIMES multiplies their number. */
export const runs = (numRuns) => ({
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: numRuns * Number(process.env.FUZZ_TIMES ?? 1),
});
