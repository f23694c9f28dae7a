import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/cli.js';
import { circlesIn, faultsIn, faultsInSource, sourceFiles } from './support/layers.js';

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

test('no more than three files import each other in a circle', () => {
  expect(circlesIn(sourceFiles()).filter((circle) => circle.length > 3)).toEqual([]);
});

test('the check finds a circle, and leaves out the files that only lead to it', () => {
  const files = new Map([
    ['src/a.ts', "import type { B } from './in/b.js';"],
    ['src/in/b.ts', "await import('../c.js');"],
    ['src/c.ts', "export * from './a.js';"],
    ['src/d.ts', "import { a } from './a.js';"],
  ]);
  expect(circlesIn(files)).toEqual([['src/a.ts', 'src/c.ts', 'src/in/b.ts']]);
});

test('each file of the engine opens by saying what it is for', () => {
  const engine = join(ROOT, 'src/engine');
  const files = readdirSync(engine, { recursive: true }).filter((name) => name.endsWith('.ts'));
  expect(files.filter((name) => !readFileSync(join(engine, name), 'utf8').startsWith('// '))).toEqual([]);
});
