import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { openTable } from '../../src/engine/open.js';
import { validateInputs } from '../../src/validate/validate.js';
import { describeColumns } from '../../src/values/describe.js';
import { check } from '../support/property.js';
import { convertTable, memoryInput } from '../support/tables.js';
import { delimited, PINNED, table } from './cells.js';

async function described(content, options = PINNED, whole = true) {
  const events = new Events();
  return describeColumns(await openTable([memoryInput(content)], options, events), options, { whole });
}

async function errorsWithOwnSchema(content, options) {
  const { fields } = await described(content, options);
  const events = new Events();
  return (await validateInputs([memoryInput(content)], options, events, { schema: { fields } })).files[0].errors;
}

test.each([
  [['1', ''], { type: 'integer' }],
  [['1', '2.5'], { type: 'number' }],
  [['1', '2,5'], { type: 'number', decimalChar: ',' }],
  [['1,250'], { type: 'string' }],
  [['007'], { type: 'string' }],
  [[''], { type: 'string' }],
  [['TRUE', 'false'], { type: 'boolean' }],
  [['tRUE'], { type: 'boolean', trueValues: ['true', 'tRUE'], falseValues: ['false'] }],
  [['2024-02-29'], { type: 'date' }],
  [['2024-2-9'], { type: 'date', format: '%Y-%m-%d' }],
  [['01.02.2024', '25.03.2024'], { type: 'date', format: '%d.%m.%Y' }],
  [['01.02.2024'], { type: 'string' }],
  [['2024-02-29T10:00:00Z', '2024-02-29T10:00:00.5+02:00'], { type: 'datetime' }],
  [['2024-02-29 10:00:00.5'], { type: 'datetime', format: '%Y-%m-%d %H:%M:%S.%f' }],
  [['2024-02-29 10:00:00.5', '2024-02-29 10:00:00'], { type: 'datetime', format: 'any' }],
  [['10:00:00'], { type: 'time' }],
])('%j is %j', async (cells, format) => {
  const content = delimited({ header: ['v'], rows: cells.map((cell) => [cell]) });
  expect((await described(content)).fields).toEqual([{ name: 'v', ...format }]);
  expect(await errorsWithOwnSchema(content, PINNED)).toEqual([]);
});

test('a sample may see less than the whole', async () => {
  const [content, options] = ['k;n\na;1\nb;2.5\n', { ...PINNED, sample: 1 }];
  const sample = { fields: [{ type: 'string' }, { type: 'integer' }], rows: 1, isWhole: false };
  expect(await described(content, options, false)).toMatchObject(sample);
  const whole = { fields: [{ type: 'string' }, { type: 'number' }], rows: 2, isWhole: true };
  expect(await described(content, options)).toMatchObject(whole);
});

test('a typed source is described by its kinds', async () => {
  const { fields } = await described('{"s":"1","i":1,"a":[1],"m":1}\n{"m":"x"}\n', { from: 'jsonl' });
  expect(fields.map(({ type }) => type)).toEqual(['string', 'integer', 'array', 'any']);
});

test('any table passes validation with its own schema, as text and as JSON', () =>
  check(
    fc.asyncProperty(table, fc.integer({ min: 1, max: 24 }), async ({ header, rows }, count) => {
      const content = delimited({ header, rows: rows.slice(0, count) });
      expect(await errorsWithOwnSchema(content, PINNED)).toEqual([]);
      const { text } = await convertTable(content, { ...PINNED, to: 'jsonl' });
      if (text !== '') expect(await errorsWithOwnSchema(text, { from: 'jsonl' })).toEqual([]);
    }),
    100,
  ));
