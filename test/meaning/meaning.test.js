import { expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { openTable } from '../../src/engine/open.js';
import { checkOrderable, meaningOf } from '../../src/values/meaning.js';
import { Cell, compareValues, describeMisfit, ValueReader } from '../../src/values/value-reader.js';
import { memoryInput } from '../support/tables.js';

async function sampled(cells, options, name) {
  const content = `k;v\n${cells.map((cell) => `x;${cell}\n`).join('')}`;
  const shape = await openTable([memoryInput(content, { name })], { delimiter: ';', ...options }, new Events());
  const batches = [];
  for await (const batch of shape.read()) batches.push(batch.keep());
  return { shape, batches };
}

/** The meaning of a column that has these cells in each of some files, its values in order, and its misfits. */
async function ordered(files, options = {}) {
  const samples = await Promise.all(files.map((cells, index) => sampled(cells, options, `file${index}`)));
  const meaning = meaningOf(samples[0].shape, samples, 1, options);
  const [reader, values, misfits] = [new ValueReader(meaning), [], []];
  for (const batch of samples.flatMap(({ batches }) => batches)) {
    for (let row = 0; row < batch.rowCount; row++) {
      const cell = reader.read(batch, row, 1);
      const { bytes, start, end, number, fraction } = reader;
      const text = batch.text(row, 1);
      if (cell === Cell.Value) values.push({ bytes: Buffer.from(bytes), start, end, number, fraction, text });
      if (cell === Cell.Misfit) misfits.push(text);
    }
  }
  values.sort((a, b) => compareValues(meaning.order, a, b));
  return { meaning, texts: values.map(({ text }) => text), misfits };
}

test.each([
  ['number', ['-INF', '-007', '.5', '+3', '007', '1e1', '930000000000000001', '930000000000000002', 'Infinity']],
  ['number', ['-1,5', '1,250', '9,5', '10']],
  ['moment', ['24/01/2031', '03/02/2031', '03/02/2031 9:05', '03/02/2031 2:05 PM', '2031-02-04']],
  ['moment', ['2031-03-01', '2031-03-01T09:00:00+05:00', '2031-03-01 06:00:00.25+02', '2031-03-01T04:00:00.3Z']],
  ['moment', ['May 5, 2030', 'Jan 1, 2031', 'Apr 2, 2031']],
  ['time', ['12:30 AM', '9:05', '10:00:00', '10:00:00.5']],
  ['boolean', ['false', 'TRUE']],
  ['text', ['1.10', '1.2', '1.2.3', '1.9']],
  ['text', ['100', '12E103', '99']],
  ['text', ['10:00', '25:30', '9:00']],
  ['text', ['10', '9', 'A1', 'B2']],
])('a %s column is ordered as %j', async (order, cells) => {
  const { meaning, texts } = await ordered([cells.toReversed()]);
  expect([meaning.order, texts]).toEqual([order, cells]);
});

test('a few cells only spoil a column, and their hint names the flag', async () => {
  const { meaning, texts, misfits } = await ordered([['10', 'n/a', '', '9', 'n/a', 'n/a']]);
  expect([texts, misfits]).toEqual([['9', '10'], Array(3).fill('n/a')]);
  expect(describeMisfit(meaning, 'n/a')).toEqual({ expected: 'a number', hint: '--null n/a makes it a missing value' });
});

test('the day and the month are never guessed', async () => {
  const cells = ['01/04/2031', '03/02/2031'];
  const { meaning } = await ordered([cells]);
  expect(() => checkOrderable(meaning)).toThrow(/none shows which number is the day/);
  expect((await ordered([cells], { dateOrder: 'dmy' })).texts).toEqual(cells.toReversed());
  expect((await ordered([cells], { dateOrder: 'mdy' })).texts).toEqual(cells);
  expect((await ordered([[...cells, '01/25/2031']], { dateOrder: 'dmy' })).misfits).toEqual(['01/25/2031']);
});

test('each file has its own spelling, and one that shows no order follows the others', async () => {
  expect((await ordered([['25/03/2031'], ['03/24/2031']])).texts).toEqual(['03/24/2031', '25/03/2031']);
  expect((await ordered([['25/03/2031'], ['01/04/2031']])).texts).toEqual(['25/03/2031', '01/04/2031']);
  expect((await ordered([['1,5', '1,250'], ['1.37']])).texts).toEqual(['1,250', '1.37', '1,5']);
});

test('a declared type wins', async () => {
  expect((await ordered([['9', '10']], { types: [['v', 'string']] })).texts).toEqual(['10', '9']);
  const { texts } = await ordered([['01/04/31', '03/02/31']], { types: [['v', 'date:%d/%m/%y']] });
  expect(texts).toEqual(['2031-02-03', '2031-04-01']);
});

test('one cell of a long sample is enough to show which number is the day', async () => {
  const { meaning } = await ordered([
    Array.from({ length: 3000 }, (_, row) => (row === 1501 ? '01/25/2031' : '01/02/2031')),
  ]);
  expect([meaning.spelling.day, meaning.ambiguousDate]).toEqual(['%m/%d/%Y', undefined]);
});
