import fc from 'fast-check';
import { expect, test } from 'vitest';
import { usingKernels } from '../../support/kernels.js';
import { check } from '../../support/property.js';
import { convertTable } from '../../support/tables.js';
import { delimited, numberLike, PINNED, table } from '../../values/cells.js';

const options = fc
  .tuple(
    fc.constantFrom({ to: 'jsonl' }, { to: 'json' }),
    fc.constantFrom({}, { arrays: true }, { nest: true }, { omitEmpty: true }, { nest: true, omitEmpty: true }),
    fc.constantFrom({}, {}, {}, { infer: false }, { nulls: ['n/a'] }, { groupChar: ',' }, { decimalChar: ',' }),
    fc.constantFrom({}, { sample: 1 }, { sample: 100 }),
  )
  .map((parts) => Object.assign({}, PINNED, ...parts));

const checkKernel = (property, runs) => usingKernels('write-json', () => check(property, runs));

async function expectSame(content, settings, chunkSize) {
  const plain = await convertTable(content, settings, { engine: 'plain' });
  const fast = await convertTable(content, settings, { engine: 'fast', chunkSize });
  expect(plain.error).toBeUndefined();
  expect(fast.text).toBe(plain.text);
  expect(fast.notices).toEqual(plain.notices);
  return plain;
}

test('both engines write the same text and notices, at any chunk size', () =>
  checkKernel(
    fc.asyncProperty(table, options, fc.constantFrom(7, 200, Infinity), async (data, settings, chunkSize) => {
      await expectSame(delimited(data), settings, chunkSize);
    }),
    120,
  ));

test('both engines agree on what is a number', () =>
  checkKernel(
    fc.asyncProperty(fc.constantFrom('1.5', '1,5'), fc.array(numberLike, { minLength: 60 }), async (first, cells) => {
      const rows = [first, ...cells].map((cell) => [cell, cell]);
      await expectSame(delimited({ header: ['a', 'b'], rows }), { ...PINNED, to: 'jsonl', sample: 1 });
    }),
    40,
  ));

test('both engines agree on doubles at full precision, and on their neighbours', () => {
  const double = fc.tuple(fc.bigInt(0n, 2n ** 52n - 1n), fc.integer({ min: -110, max: 70 }));
  const spellings = ([fraction, exponent]) => {
    const value = (1 + Number(fraction) / 2 ** 52) * 2 ** exponent;
    const texts = [String(value), `-${value.toExponential()}`, value.toPrecision(16), value.toPrecision(17)];
    const nudged = (text, step) => text.replace(/\d(?=e|$)/, (digit) => (Number(digit) + step) % 10);
    return texts.flatMap((text) => [text, nudged(text, 1), nudged(text, 9)]);
  };
  const property = fc.asyncProperty(
    fc.array(double, { minLength: 200 }),
    fc.constantFrom('.', ','),
    async (some, point) => {
      const rows = ['1.5', ...some.flatMap(spellings)].map((text) => [text.replace('.', point), 'x']);
      await expectSame(delimited({ header: ['a', 'b'], rows }), { ...PINNED, to: 'jsonl', sample: 1 });
    },
  );
  return usingKernels('long-numbers', () => check(property, 10));
});

test('both engines agree on ragged rows', () =>
  checkKernel(
    fc.asyncProperty(table, options, fc.array(fc.nat(23), { maxLength: 3 }), async (data, settings, odd) => {
      const rows = data.rows.map((row, index) => {
        if (!odd.includes(index)) return row;
        return index % 2 ? row.slice(1) : [...row, ...row];
      });
      await expectSame(delimited({ ...data, rows }), { ...settings, fields: 'any' });
    }),
    60,
  ));

test('every value can be told from the output', () =>
  check(
    fc.asyncProperty(table, fc.constantFrom(1, 1000), async (data, sample) => {
      const { text } = await convertTable(delimited(data), { ...PINNED, to: 'json', arrays: true, sample });
      const [header, ...rows] = JSON.parse(text);
      expect(header).toEqual(data.header);
      const read = (cell, like) => {
        if (typeof like === 'number') return Number(cell.replace(',', '.'));
        if (typeof like === 'boolean') return JSON.parse(cell.toLowerCase());
        return like === null && cell === '' ? null : cell;
      };
      expect(rows).toEqual(data.rows.map((row, index) => row.map((cell, column) => read(cell, rows[index][column]))));
    }),
  ));

test.each([
  [
    'a row too large for the kernel',
    ['a', 'b'],
    [
      ['1', 'x'],
      ['n/a', 'é"'.repeat(120_000)],
      ['3', 'y'],
    ],
  ],
  ['nothing but escapes', ['a', 'b'], Array(3).fill(['1', '\x01'.repeat(100_000)])],
  ['keys that dwarf the values', ['k'.repeat(300_000), 'b'], Array(5).fill(['1', ''])],
  ['thousands of columns', Array(3000).fill('k'), Array(40).fill(Array(3000).fill('1'))],
])('both engines agree on %s', async (_, header, rows) => {
  const { text } = await usingKernels('write-json', () =>
    expectSame(delimited({ header, rows }), { ...PINNED, to: 'json', sample: 1 }),
  );
  expect(JSON.parse(text)).toHaveLength(rows.length);
});
