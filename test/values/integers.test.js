import fc from 'fast-check';
import { expect, test } from 'vitest';
import { viewOf } from '../../src/base/bytes.js';
import { Batch } from '../../src/base/table/batch.js';
import { Converter } from '../../src/values/converter.js';
import { DeclaredReader } from '../../src/values/declared-reader.js';
import { markIntegers } from '../../src/values/integers.js';
import { usingKernels } from '../support/kernels.js';
import { check } from '../support/property.js';
import { numberLike } from './cells.js';

function batchOf(rows) {
  const cells = rows.flat().map((text) => Buffer.from(text));
  const offsets = new Uint32Array(cells.length + 1);
  for (const [index, cell] of cells.entries()) offsets[index + 1] = offsets[index] + cell.length;
  const quoted = Uint8Array.from(cells, (_, index) => index % 3 === 0);
  return new Batch({ bytes: Buffer.concat(cells), offsets, quoted, rowCount: rows.length, width: rows[0].length });
}

test('a short cell is marked just if JSON would spell an integer so', () => {
  const alphabet = ['', ...'-+019/:. é'];
  const texts = alphabet.flatMap((a) => alphabet.flatMap((b) => alphabet.map((c) => a + b + c)));
  const cells = texts.flatMap((text) => alphabet.map((last) => text + last));
  const isMarked = (text) => {
    const batch = batchOf([[text, '1234']]);
    return markIntegers(batch, viewOf(batch.bytes), 0, new Uint8Array(2), false) === 1;
  };
  expect(cells.filter(isMarked)).toEqual(cells.filter((text) => /^(0|-?[1-9]\d*)$/.test(text)));
});

test('a column at a time gives what a cell at a time does', async () => {
  const short = fc.integer({ min: -1200, max: 1200 }).map(String);
  const cell = fc.oneof({ arbitrary: short, weight: 8 }, numberLike, fc.constantFrom('', 'NA', '-9', '1,000'));
  const column = fc.record({
    format: fc.record({ type: fc.constantFrom('integer', 'number'), groupChar: fc.constantFrom('', ',') }),
    missing: fc.subarray(['', 'NA', '-9']),
    isBareOnly: fc.boolean(),
  });
  const convert = (columns, rows, change) => {
    const conversions = columns.map(({ format, ...rest }) => {
      return { reader: Object.assign(new DeclaredReader(format), change), readsEmpty: true, ...rest };
    });
    const { batch, misfits } = new Converter(conversions).convert(batchOf(rows));
    return [rows.map((_, row) => [batch.text(row, 0), batch.text(row, 1)]), [...batch.kinds], misfits];
  };
  const property = fc.property(
    fc.tuple(column, column),
    fc.array(fc.tuple(cell, cell), { minLength: 1 }),
    (columns, rows) => {
      expect(convert(columns, rows)).toEqual(convert(columns, rows, { keepsIntegers: false }));
    },
  );
  await usingKernels('integer-columns', () => check(property, 1000));
});
