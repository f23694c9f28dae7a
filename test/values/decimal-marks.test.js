import { expect, test } from 'vitest';
import { convertTable } from '../support/tables.js';

const content = 'k;n;price;x\na;1.200;4,50;1.200\nb;950;1,250;0.5\n';

test('decimal commas count also in a column that is not chosen', async () => {
  const { text, notices } = await convertTable(content, { to: 'jsonl', columns: 'n' });
  expect([text, notices[0].code]).toEqual(['{"n":"1.200"}\n{"n":"950"}\n', 'dot-thousands']);
});

test.each([
  ['price < 2', 'b\n', []],
  ['x > 1', 'a\n', []],
  ['n < 1000', 'b\n', ['--group-char . reads it as a number']],
])('%s reads numbers as inference does', async (where, keys, hints) => {
  const { text, notices } = await convertTable(content, { where, columns: 'k', omitHeader: true });
  expect([text, notices.map(({ hint }) => hint)]).toEqual([keys, hints]);
});

test.each([
  ['2.500\nb;-800', ['"2.500"', '"-800"'], 'dot-thousands'],
  ['2.500\nb;1.200', ['2.500', '1.200'], 'dot-thousands'],
  [`1${'\nb;2'.repeat(40)}\nc;2.500`, ['1', '"2.500"'], 'late-misfit'],
])(
  'among semicolons, a point before three digits is never taken for decimal in silence: %j',
  async (cells, [first, last], code) => {
    const { text, notices } = await convertTable(`k;n\na;${cells}\n`, { to: 'jsonl', columns: 'n', sample: 64 });
    expect([text.split('\n')[0], text.split('\n').at(-2)]).toEqual([`{"n":${first}}`, `{"n":${last}}`]);
    expect(notices).toMatchObject([{ code, hint: expect.stringMatching(/^--group-char \./) }]);
  },
);
