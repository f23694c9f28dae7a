import { expect, test } from 'vitest';
import { faultsIn, faultsInSource } from './support/layers.js';

test('every folder imports only from those below it', () => {
  expect(faultsInSource()).toEqual([]);
});

test.each([
  ['src/base/a.ts', "import type { A } from '../engine/a.js';"],
  ['src/steps/a.ts', "await import('../formats/json/read.js');"],
  ['src/formats/xlsx/a.ts', "export * from '../ods/read.js';"],
  ['src/engine/a.ts', "import { readFileSync } from 'node:fs';"],
  ['src/api/a.ts', 'const home = process.env.HOME;'],
  ['commands/a.ts', "import { openTable } from '../src/engine/open.js';"],
  ['src/extra/a.ts', ''],
])('the check finds the fault in %s: %s', (path, source) => {
  expect(faultsIn(path, source)).toHaveLength(1);
});
