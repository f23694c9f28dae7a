// A column whose first rows do not show its type, or which number is the day.
import { expect, test } from 'vitest';
import { csvjet, folder } from '../support/cli.js';
import { convertTable } from '../support/tables.js';

const CONTENT = `id,n,closed,day\n${'x,,NA,01/02/2031\n'.repeat(500)}a,9,25.09.2030,01/25/2031\nb,10,25.01.2031,01/03/2031\n`;

test.each([
  [['--sort', 'n desc', '--limit', '2'], 'b\na\n'],
  [['--where', "closed > '2031-01-01'", '--null', 'NA'], 'b\n'],
  [['--where', "day between '2031-01-03' and '01/31/2031'"], 'a\nb\n'],
])('a file is searched further for %j', (words, expected) => {
  const cwd = folder({ 't.csv': CONTENT });
  const { out, err } = csvjet(['select', 'id', 't.csv', '--sample', '1K', '--omit-header', ...words], { cwd });
  expect([out, err]).toEqual([expected, '']);
});

test('so it is for a rule', () => {
  const words = ['validate', 't.csv', '--sample', '1K', '--report', 'json', '--rule', "day < '2031-01-20'"];
  const { out } = csvjet(words, { cwd: folder({ 't.csv': CONTENT }) });
  expect(JSON.parse(out).files[0].errors).toMatchObject([{ code: 'rule-error', row: 501 }]);
});

test('in a stream, late dates in another spelling are not compared as text in silence', async () => {
  const { text, notices } = await convertTable(CONTENT, {
    sample: 1024,
    nulls: ['NA'],
    where: "closed > '2031-01-01'",
  });
  expect(text).toBe('id,n,closed,day\n');
  expect(notices).toMatchObject([{ code: 'not-comparable', hint: '--type closed=date:%d.%m.%Y reads it' }]);
});
