import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { check } from '../../support/property.js';
import { convertTable } from '../../support/tables.js';

const draw = async (input, options) => (await convertTable(input, { to: 'table', ...options })).text;

test('it aligns wide and combining characters, and puts numbers on the right', async () => {
  expect(await draw('name,n\n山川,5\ne\u0301\x1b,120\n')).toBe(
    [
      '┌──────┬─────┐',
      '│ name │   n │',
      '├──────┼─────┤',
      '│ 山川 │   5 │',
      '│ e\u0301␛   │ 120 │',
      '└──────┴─────┘',
      '',
    ].join('\n'),
  );
});

test('it clips long cells and names the hidden columns', async () => {
  const text = await draw('title,second,third column\nabcdefghijklmnopqrstuvwxyz,some text,more text too\n', {
    maxWidth: 36,
  });
  expect(text).toContain('│ abcdefghijklmnopqrs… │ some text │');
  expect(text).toContain('1 column hidden: third column');
});

test('a wrapped cell loses nothing', async () => {
  const text = await draw('t\n"one two three\nfour"\n', { maxWidth: 12, wrap: true });
  expect(text).toContain('│ one two  │\n│ three    │\n│ four     │');
});

test('a wider value after the sample is shown whole', async () => {
  expect(await draw(`n\n${'1\n'.repeat(1500)}123456\n`, { maxWidth: 40 })).toContain('│ 123456 │');
});

test('no line is wider than asked, or holds a control character', () => {
  const cell = fc
    .array(fc.constantFrom('word ', '山', '😀', 'e\u0301', '\x1b[2J', '\n', '\t', '\u202e', '12'))
    .map((parts) => parts.join(''));
  const rows = fc.array(fc.array(cell, { minLength: 3, maxLength: 3 }), { minLength: 1, maxLength: 4 });
  return check(
    fc.asyncProperty(rows, fc.integer({ min: 8, max: 80 }), fc.boolean(), async (table, maxWidth, wrap) => {
      const lines = (await draw(JSON.stringify(table), { from: 'json', maxWidth, wrap })).split('\n');
      const framed = lines.filter((line) => /^[┌│├└]/.test(line));
      expect(new Set(framed.map((line) => stringWidth(line))).size).toBe(1);
      expect(Math.max(...lines.map((line) => stringWidth(line)))).toBeLessThanOrEqual(maxWidth);
      expect(lines.join('')).not.toMatch(/[\0-\x1f\u202e]/);
    }),
    100,
  );
});

test('names stay whole, and the hidden ones take one line', async () => {
  const names = Array.from({ length: 30 }, (_, at) => `measurement_${at + 1}`);
  const lines = (await draw(`${names}\n${names.map(() => 1)}\n`, { maxWidth: 60 })).split('\n');
  expect(lines[1]).toBe('│ measurement_1 │ measurement_2 │ measurement_3 │');
  expect(lines.slice(5)).toEqual(['27 columns hidden: measurement_4, measurement_5, …', '']);
});

test('a name too long for any column keeps both its ends', async () => {
  const question = 'How much do you agree with the following about your last visit';
  const [, labels] = (await draw(`${question}: price,${question}: staff\n1,2\n`, { maxWidth: 120 })).split('\n');
  expect(labels).toMatch(/^│ How much.*….*: price │ How much.*….*: staff │$/);
});
