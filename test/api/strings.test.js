import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { someRows } from '../../src/api/strings.js';
import { host, installHost } from '../../src/base/host.js';
import { numberedOrigins } from '../../src/base/table/batch.js';
import { BatchBuilder } from '../../src/base/table/batch-builder.js';
import { kernelRuns } from '../../src/kernel/kernel.js';
import { usingKernels } from '../support/kernels.js';
import { check } from '../support/property.js';

function throughEngine(rows, engine) {
  const builder = new BatchBuilder({});
  for (const row of rows) {
    for (const cell of row) builder.addText(cell);
    builder.endRow();
  }
  const batch = builder.finish(numberedOrigins('test', 1));
  const made = [];
  const before = kernelRuns.get('intern') ?? 0;
  kernelRuns.set('unlooked', 0);
  while (made.length < rows.length) made.push(...someRows(batch, made.length, { engine }));
  const fitting = rows.filter((row) => row.join('').length < 100_000);
  const fast = (kernelRuns.get('intern') ?? 0) - before;
  // The plain code takes the rows that follow a large one in the same call.
  if (engine === 'plain') expect(fast).toBe(0);
  else if (fitting.length === rows.length) expect(fast).toBe(rows.length);
  else expect(fast).toBeGreaterThan(0.9 * fitting.length);
  return made;
}

test.each([false, true])(
  'the kernel and the plain code make the same strings, with sharesText %s',
  async (sharesText) => {
    const value = fc.string({
      unit: fc.constantFrom('a', '"', '\\', '\0', '\x7f', 'é', '\x80', 'ÿ', 'Ā', '😀', 'a'.repeat(14)),
      maxLength: 5,
    });
    const tables = fc
      .array(value, { minLength: 1, maxLength: 30 })
      .chain((values) => fc.array(fc.array(fc.constantFrom(...values)), { size: 'medium' }));
    const property = fc.property(tables, (rows) => {
      expect(throughEngine(rows, 'fast')).toEqual(rows);
      expect(throughEngine(rows, 'plain')).toEqual(rows);
    });
    const node = host();
    installHost({ ...node, sharesText });
    onTestFinished(() => installHost(node));
    await usingKernels(sharesText ? 'intern' : 'listed', () => check(property));
  },
);

test('values that fight for slots, and a row too large for the kernel, keep their text', () => {
  const rows = Array.from({ length: 30_000 }, (_, n) => Array(3).fill(String(n % 9973).padEnd(n % 35, '.')));
  rows.splice(20_000, 0, ['x'.repeat(300_000)]);
  expect(JSON.stringify(throughEngine(rows, 'fast'))).toBe(JSON.stringify(rows));
});

test('values that never repeat are not looked up, until they do', () => {
  const cell = (n) => (n % 9001 === 0 ? `é${n}` : n % 17 === 0 ? '' : String(n).padEnd(n % 301 ? n % 40 : 3000, '.'));
  const single = Array.from({ length: 20_000 }, (_, n) =>
    Array.from({ length: 1 + (n % 4) }, (_, at) => cell(4 * n + at)),
  );
  expect(JSON.stringify(throughEngine(single, 'fast'))).toBe(JSON.stringify(single));
  expect(kernelRuns.get('unlooked')).toBeGreaterThan(single.length / 2);
  const repeated = Array.from({ length: 200_000 }, (_, n) => [`a${n % 3}`, 'b']);
  expect(JSON.stringify(throughEngine(repeated, 'fast'))).toBe(JSON.stringify(repeated));
  expect(kernelRuns.get('unlooked')).toBeLessThan(repeated.length / 2);
});
