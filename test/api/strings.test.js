import fc from 'fast-check';
import { expect, test } from 'vitest';
import { someRows } from '../../src/api/strings.js';
import { numberedOrigins } from '../../src/base/table/batch.js';
import { BatchBuilder } from '../../src/base/table/batch-builder.js';
import { kernelRuns } from '../../src/kernel/kernel.js';
import { check } from '../support/property.js';

function throughEngine(rows, engine) {
  const builder = new BatchBuilder({});
  for (const row of rows) {
    for (const cell of row) builder.addText(cell);
    builder.endRow();
  }
  const batch = builder.finish(numberedOrigins('test', 1));
  const made = [];
  kernelRuns.set('intern', 0);
  while (made.length < rows.length) made.push(...someRows(batch, made.length, { engine }));
  const fitting = rows.filter((row) => row.join('').length < 100_000);
  // The plain code takes the rows that follow a large one in the same call.
  if (engine === 'plain') expect(kernelRuns.get('intern')).toBe(0);
  else if (fitting.length === rows.length) expect(kernelRuns.get('intern')).toBe(rows.length);
  else expect(kernelRuns.get('intern')).toBeGreaterThan(0.9 * fitting.length);
  return made;
}

test('the kernel and the plain code make the same strings, however values repeat', () => {
  const value = fc.string({
    unit: fc.constantFrom('a', 'b', '\0', 'é', '\x80', 'ÿ', 'Ā', '😀', 'a'.repeat(14)),
    maxLength: 5,
  });
  const tables = fc
    .array(value, { minLength: 1, maxLength: 30 })
    .chain((values) => fc.array(fc.array(fc.constantFrom(...values)), { size: 'medium' }));
  check(
    fc.property(tables, (rows) => {
      expect(throughEngine(rows, 'fast')).toEqual(rows);
      expect(throughEngine(rows, 'plain')).toEqual(rows);
    }),
  );
});

test('values that fight for slots, and a row too large for the kernel, keep their text', () => {
  const rows = Array.from({ length: 30_000 }, (_, n) => Array(3).fill(String(n % 9973).padEnd(n % 35, '.')));
  rows.splice(20_000, 0, ['x'.repeat(300_000)]);
  expect(JSON.stringify(throughEngine(rows, 'fast'))).toBe(JSON.stringify(rows));
});
