import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { openTerminal } from './tmux.js';

const files = { 'cities.csv': readFileSync(join(ROOT, 'examples/cities.csv')), 'bad.csv': 'a,b\n1,2\n3,4,5\n' };
const COLUMNS = ['city', 'local name', 'country', 'postcode', 'elevation', 'capital'];
const COLOUR = /\x1b\[[\d;]+m/;

/** The lines of the frame. One that the terminal had to wrap has lost its right border, and fails. */
function frameOf(text) {
  const lines = text.slice(0, text.indexOf('┘') + 1).split('\n');
  for (const line of lines) expect(line).toMatch(/^[┌│├└].*[┐│┤┘]$/);
  return lines;
}

test.each([
  [120, 6, false],
  [80, 6, true],
  [60, 3, false],
  [40, 2, true],
  [12, 1, true],
])('at width %i the table shows %i columns, and counts the others', async (width, shown, isClipped) => {
  const { status, text } = await (await openTerminal({ files, width })).run('csvjet read cities.csv');
  const frame = frameOf(text);
  const labels = frame[1].split('│').slice(1, -1);
  expect(labels.map((label) => label.trim())).toEqual(COLUMNS.slice(0, shown));
  expect([status, frame.length, text.includes('…')]).toEqual([0, 10, isClipped]);
  const [note, ...after] = text.split('┘\n')[1].trimEnd().split('\n');
  expect([note.split(' ')[0], after]).toEqual([shown === COLUMNS.length ? '' : String(COLUMNS.length - shown), []]);
});

test.each([
  [60, 3, '37 columns hidden: measurement_4, measurement_5, …'],
  [200, 12, expect.stringMatching(/^28 columns hidden: measurement_13, .*, … \(--to vertical shows all\)$/)],
])('at width %i a wide table has %i whole names, and one line for the rest', async (width, shown, note) => {
  const names = Array.from({ length: 40 }, (_, at) => `measurement_${at + 1}`);
  const terminal = await openTerminal({ files: { 'f.csv': `${names}\n${names.map(() => 1.5)}\n` }, width });
  const { text } = await terminal.run('csvjet head f.csv');
  expect(frameOf(text)[1].match(/[^│ ]+/g)).toEqual(names.slice(0, shown));
  expect(text.split('┘\n')[1].split('\n')).toEqual([note, '']);
});

test('--to vertical has colour, and wraps to the terminal on request', async () => {
  const terminal = await openTerminal({ files: { 'f.csv': `id,note\n1,${'word '.repeat(9)}end\n` }, width: 40 });
  const { text, coloured } = await terminal.run('csvjet read -t vertical --wrap f.csv');
  expect(text).toMatch(/^── record 1 ─+\nid {3}│ 1\nnote │ word .*\n {5}│ word .*end\n$/);
  expect(coloured).toMatch(COLOUR);
});

test.each([
  'Zu\u0308rich',
  '東京',
  '한국어',
  '한'.normalize('NFD'),
  'हिन्दी',
  'தமிழ்',
  'น้ำ',
  'ｶﾞｷﾞ',
  '👍',
  'a\tb\x1b[2J',
])('rows of %j are exactly as wide as the terminal', async (word) => {
  const terminal = await openTerminal({ files: { 'f.csv': `a,b\n${word},${'x'.repeat(60)}\n` }, width: 40 });
  expect(frameOf((await terminal.run('csvjet read f.csv')).text)).toHaveLength(5);
  // A letter after the row lands on the next line only if the row reaches the edge.
  const { text } = await terminal.run("csvjet read -t table --max-width 40 f.csv | sed -n '4s/$/Z/p'");
  expect(text).toMatch(/^│.*│\nZ\n$/);
});

test('--wrap fits the terminal and loses no word', async () => {
  const words = Array.from({ length: 30 }, (_, at) => `word${at}`);
  const terminal = await openTerminal({ files: { 'f.csv': `id,note\n1,${words.join(' ')}\n` }, width: 40 });
  const { text } = await terminal.run('csvjet read --wrap f.csv');
  expect(
    frameOf(text)
      .join()
      .match(/word\d+/g),
  ).toEqual(words);
});

test.each(['read cities.csv', 'sniff cities.csv', 'validate bad.csv', 'convert bad.csv -o out.csv'])(
  '%s has colour, unless it is turned off',
  async (words) => {
    const { run } = await openTerminal({ files });
    const plain = await run(`NO_COLOR=1 csvjet ${words}`);
    expect(plain.coloured).not.toMatch(COLOUR);
    for (const [line, hasColour] of [
      [`csvjet ${words}`, true],
      [`NO_COLOR= csvjet ${words}`, true],
      [`NO_COLOR=1 csvjet ${words} --color always`, true],
      [`csvjet ${words} --color never`, false],
      [`TERM=dumb csvjet ${words}`, false],
    ]) {
      const { text, coloured } = await run(line);
      expect([line, COLOUR.test(coloured), text]).toEqual([line, hasColour, plain.text]);
    }
  },
);

test('each command has its own form on a terminal, and data in a pipe', async () => {
  const { run } = await openTerminal({ files });
  for (const [line, start] of [
    ['csvjet head cities.csv', /^┌/],
    ['csvjet select-columns city cities.csv', /^┌/],
    ['csvjet convert cities.csv', /^city,local name/],
    ['csvjet sniff cities.csv', /^cities.csv\n +Format +csv/],
    ['csvjet read --headers cities.csv', /^1 {2}city\n2 {2}local name\n/],
    ['csvjet head cities.csv | cat', /^city,local name/],
    ['csvjet read cities.csv | cat', /^\{"city":"Zurich"/],
    ['csvjet read cities.csv | csvjet write', /^city,local name/],
  ]) {
    expect((await run(line)).text).toMatch(start);
  }
});

test('with no file and a terminal as stdin, a command shows help that fits, and exits with 2', async () => {
  const { run, screen } = await openTerminal({ width: 80 });
  for (const words of ['read', 'write', 'convert', 'head', 'select-columns a', 'sniff', 'validate']) {
    const { status, text } = await run(`csvjet ${words}`);
    expect(status).toBe(2);
    expect(text).toMatch(new RegExp(`^Examples:\n.*\nUsage: csvjet ${words.split(' ')[0]} `, 's'));
    expect(screen()).toBe(screen('-J').replace(/ +$/gm, ''));
  }
});

test('- reads what is typed', async () => {
  const { start, type, press, finish } = await openTerminal();
  await start('csvjet read --to jsonl -');
  type('a,b\n1,x\n');
  press('C-d');
  expect(await finish()).toMatchObject({ status: 0, text: expect.stringContaining('{"a":1,"b":"x"}\n') });
});

test.each(['--to xlsx', '--to parquet', '--to parquet -o -', '--to parquet -o /dev/stdout'])(
  '%s is not sent to a terminal',
  async (flags) => {
    const { run } = await openTerminal({ files });
    const { status, text } = await run(`csvjet convert cities.csv ${flags}`);
    expect(status).toBe(2);
    expect(text).toMatch(/^csvjet: error: \w+ is a binary format.*\nhint: .*--output\n$/);
    expect(await run(`csvjet convert cities.csv ${flags} > out`)).toMatchObject({ status: 0, text: '' });
  },
);

test.each([
  ['sniff new.csv', /│ +2 │ हिन्दी +│ string +│/],
  ['diff old.csv new.csv --key id', /│ हिन्दी +│ +9 │/],
  ['validate new.csv --rule "id > 9" --max-errors 0', /│ rule-error +│ id > 9 +│ +9 │/],
])('%s sums up in a table that fits, but not in a pipe', async (words, row) => {
  const table = (text) =>
    `id,हिन्दी,${'long_'.repeat(20)}\n${Array.from({ length: 9 }, (_, at) => `${at + 1},${text},${text}\n`).join('')}`;
  const { run } = await openTerminal({ files: { 'old.csv': table('a'), 'new.csv': table('b') }, width: 50 });
  const { text } = await run(`csvjet ${words}`);
  expect(frameOf(text.slice(text.indexOf('┌'))).join('\n')).toMatch(row);
  expect((await run(`csvjet ${words} --report text | cat`)).text).not.toContain('│');
});
