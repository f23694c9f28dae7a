import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const fuzzSeconds = Number(process.env.CSVJET_FUZZ_SECONDS ?? 0);

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    setupFiles: ['test/support/setup.js'],
    maxWorkers: availableParallelism(),
    testTimeout: (120 + 2 * fuzzSeconds) * 1000,
  },
});
