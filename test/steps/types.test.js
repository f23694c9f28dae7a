import { expect, test } from 'vitest';
import { convertTable } from '../support/tables.js';

const run = (content, options) =>
  convertTable(content, { to: 'jsonl', arrays: true, omitHeader: true, bareNull: true, ...options });

test('under --bare-null only an unquoted cell is null', async () => {
  const { text } = await run('t,n\n,1\n"",\nNA,NA\n"NA",2\n', { nulls: ['NA'] });
  expect(text).toBe('[null,1]\n["",null]\n[null,null]\n["NA",2]\n');
  expect((await run('t,n\n,1\n"",2\n', { types: [['t', 'string']] })).text).toBe('[null,1]\n["",2]\n');
});

test('so quoted empty text keeps a column from being numbers, and is a misfit in one', async () => {
  expect((await run('n,k\n1,a\n"",b\n')).text).toBe('["1","a"]\n["","b"]\n');
  const late = await run(`n,k\n${'1,a\n'.repeat(3000)}"",b\n,c\n`, { sample: 100 });
  expect([late.text.slice(-20), late.notices[0].code]).toEqual(['["","b"]\n[null,"c"]\n', 'late-misfit']);
  expect((await run('n,k\n"",b\n', { types: [['n', 'integer']] })).error).toMatchObject({ code: 'type-error' });
});

test('it leaves the empty strings of JSON alone', async () => {
  expect((await run('{"t":""}\n', { from: 'jsonl' })).text).toBe('[""]\n');
});
