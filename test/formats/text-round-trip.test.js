import fc from 'fast-check';
import { expect, test } from 'vitest';
import { numberedOrigins } from '../../src/base/table/batch.js';
import { BatchBuilder } from '../../src/base/table/batch-builder.js';
import { formatNamed } from '../../src/engine/registry.js';
import { check } from '../support/property.js';
import { convertTable, readTable } from '../support/tables.js';

const AWKWARD = [...' \t\r\n\f\u00a0\ufeff\u2028\x1b\x85|\\`*_~$[]()<>&#;:-"\',.aé😀', '<br>', '&amp;', '&#32;', '---'];
const cell = fc.oneof(
  fc.string({ unit: fc.constantFrom(...AWKWARD, '</td>', '<!--', '```', 'www.', '://'), maxLength: 8 }),
  fc.string({ unit: 'binary', maxLength: 5 }).filter((text) => !text.includes('\0')),
  fc.constantFrom('007', '1.50', '-3', 'true', 'null', '9007199254740993'),
);

/** A header of distinct names, which JSON's keys need, and at least one row. */
const table = fc.uniqueArray(cell.filter(Boolean), { minLength: 1, maxLength: 4 }).chain((header) => {
  const row = fc.array(cell, { minLength: header.length, maxLength: header.length });
  return fc.record({ header: fc.constant(header), rows: fc.array(row, { minLength: 1, maxLength: 4 }) });
});

const asCsv = (rows) => rows.map((row) => `${row.map((text) => `"${text.replaceAll('"', '""')}"`).join()}\n`).join('');

test.each([
  ['json', {}],
  ['jsonl', {}],
  ['json', { arrays: true }],
  ['jsonl', { arrays: true }],
  ['html', {}],
  ['markdown', {}],
])('any table survives %s %j', (format, options) => {
  const property = fc.asyncProperty(table, fc.integer({ min: 1, max: 300 }), async ({ header, rows }, chunkSize) => {
    const { bytes } = await convertTable(asCsv([header, ...rows]), { strict: true, to: format, ...options });
    const back = await readTable(bytes, { from: format }, { chunkSize });
    expect(back).toMatchObject({ header, rows, notices: [], error: undefined });
  });
  return check(property, 150);
});

test.each(['html', 'markdown'])('a long cell goes to %s in small pieces of whole characters', async (format) => {
  const value = 'é<b>_|😀 '.repeat(100_000);
  const builder = new BatchBuilder({ width: 1 });
  builder.addText(value);
  builder.endRow();
  const { createEncoder } = await formatNamed(format).writer();
  const pieces = Array.from(createEncoder({ width: 1 }).encode(builder.finish(numberedOrigins('test', 1))), String);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(value.length / 2);
  const top = format === 'html' ? '<table><tr><th>a' : '|a|\n|-|\n';
  const { rows } = await readTable(top + pieces.join(''), { from: format });
  expect(rows[0][0] === value).toBe(true);
});
