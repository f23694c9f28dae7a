import fc from 'fast-check';

const seconds = Number(process.env.CSVJET_FUZZ_SECONDS ?? 0);

/** Checks a property with a fixed seed. `CSVJET_FUZZ_SECONDS` runs it that long instead, with a fresh seed. */
export function check(property, runs = 200) {
  const quick = { seed: 4180, numRuns: runs };
  return fc.assert(property, seconds > 0 ? { numRuns: 1e9, interruptAfterTimeLimit: seconds * 1000 } : quick);
}
