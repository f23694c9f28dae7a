import { expect, test } from 'vitest';
import { convertTable } from '../../support/tables.js';

const draw = async (input, options) =>
  (await convertTable(input, { to: 'vertical', maxWidth: 16, ...options })).text.split('\n').slice(0, -1);

test('each row is a block of names and whole values, which the terminal only shows', async () => {
  expect(await draw('id,山川,\n1,"a value of some length\nand \x1b[2J",x\n2,,y\n')).toEqual([
    '── record 1 ────',
    'id      │ 1',
    '山川    │ a value of some length',
    '        │ and ␛[2J',
    'column3 │ x',
    '── record 2 ────',
    'id      │ 2',
    '山川    │',
    'column3 │ y',
  ]);
});

test('--wrap keeps the values beside the names', async () => {
  expect((await draw('a\none two three four\n', { wrap: true })).slice(1)).toEqual(['a │ one two', '  │ three four']);
});

test('a header with no rows is kept, and so are cells beyond the header', async () => {
  expect(await draw('a,b\n')).toEqual(['── no records ──', 'a │', 'b │']);
  expect(await draw('a,b\n1,2,3\n', { fields: 'any' })).toContain('column3 │ 3');
  expect(await draw('')).toEqual([]);
});

test('long names stay whole and aligned: wrapped within half of a screen, and on one line without a screen', async () => {
  const question = 'How satisfied were you with the answer that our staff gave you?';
  const input = `id,${question}\n1,very\n`;
  expect((await draw(input, { maxWidth: 60 })).slice(1)).toEqual([
    'id                             │ 1',
    'How satisfied were you with    │ very',
    'the answer that our staff gave │',
    'you?                           │',
  ]);
  expect((await draw(input, { maxWidth: undefined })).slice(1)).toEqual([
    `${'id'.padEnd(question.length)} │ 1`,
    `${question} │ very`,
  ]);
});
