import { expect } from 'vitest';
import { kernelRuns } from '../../src/kernel/kernel.js';

/** Runs `job`, and fails unless each of the named fast paths did some rows of it. */
export async function usingKernels(paths, job) {
  const before = new Map(kernelRuns);
  const result = await job();
  const idle = [paths].flat().filter((path) => !(kernelRuns.get(path) > (before.get(path) ?? 0)));
  expect(idle, 'fast paths that did no work').toEqual([]);
  return result;
}
