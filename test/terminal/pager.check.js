import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { until } from '../support/waiting.js';
import { openTerminal } from './tmux.js';

const rows = (count) => `n,text\n${Array.from({ length: count }, (_, at) => `${at + 1},row\n`).join('')}`;
const names = Array.from({ length: 34 }, (_, at) => `question_${at + 1}`);
const wideRow = (row) =>
  names.map((_, at) => (row === 24_990 && at === 1 ? 'a_long_and_late_answer' : `r${row}c${at + 1}`));
const files = {
  'short.csv': rows(3),
  'long.csv': rows(200_000),
  'padded.csv': `${rows(50)}51\n`,
  'wide.csv': `${names}\n${Array.from({ length: 25_000 }, (_, row) => `${wideRow(row + 1)}\n`).join('')}`,
  'titled.csv': `Monthly report\n\n${rows(2).replace('2,row', '2')}${'3,row\n'.repeat(200_000)}`,
  'bad.csv': `${rows(50)}51,x,y\n`,
};
const open = (rc) => openTerminal({ files, width: 80, height: 24, rc });

/** A pager that shows nothing, and saves what it gets. */
const SAVING = `export PAGER='{ echo "$LESS"; cat; } > paged'`;
const paged = ({ cwd }) => readFileSync(join(cwd, 'paged'), 'utf8');

test('long output waits in less, and q ends the run with 0', async () => {
  const { start, shows, press, finish, screen } = await open();
  await start('csvjet read long.csv');
  await shows(/^:$/m);
  expect(screen()).toMatch(/│ +1 │ row/);
  expect(screen()).not.toMatch(/│ +30 │/);
  press('Space');
  await shows(/│ +30 │/);
  press('q');
  expect((await finish()).status).toBe(0);
});

test('after Ctrl-C the pager keeps the terminal until it is quit', async () => {
  const { type, shows, press, screen } = await open();
  type('csvjet read long.csv\n');
  await shows(/^:$/m);
  press('C-c');
  // less drops the keys that come with an interrupt.
  await until(() => press('Down') || /│ +30 │/.test(screen()));
  expect(screen()).not.toContain('[130]>');
  press('q');
  await shows(/\[130\]>$/);
});

test('the pager gets all of the output, with the settings that git gives less', async () => {
  const terminal = await open(SAVING);
  expect(await terminal.run('csvjet convert long.csv')).toMatchObject({ status: 0, text: '' });
  expect(paged(terminal)).toBe(`FRX\n${files['long.csv']}`);
  await terminal.run('LESS=S csvjet read --help');
  expect(paged(terminal)).toMatch(/^S\nExamples:.*--no-pager/s);
});

test.each([
  'csvjet convert short.csv',
  'csvjet convert --limit 22 long.csv',
  'csvjet convert --limit 99 long.csv --no-pager',
  'csvjet convert --limit 99 long.csv | cat',
  'PAGER= csvjet convert --limit 99 long.csv',
  'CSVJET_PAGER=cat csvjet convert --limit 99 long.csv',
])('%s is not paged', async (line) => {
  const terminal = await open(SAVING);
  expect(await terminal.run(line)).toMatchObject({ status: 0, text: expect.stringMatching(/^n,text\n1,row\n/) });
  expect(() => paged(terminal)).toThrow(/ENOENT/);
});

test('notices and errors stay on the screen after the pager, with their status', async () => {
  const { run } = await open(SAVING);
  expect(await run('csvjet read padded.csv')).toMatchObject({ status: 0, text: expect.stringMatching(/notice:/) });
  expect(await run('csvjet read bad.csv')).toMatchObject({ status: 1, text: expect.stringMatching(/^bad.csv:52:3/) });
});

// Debian's less is too old to keep a header, and .ci/checks/terminal.sh installs a newer one beside it.
test.each([
  ['less', false],
  [process.env.NEWER_LESS, true],
])('%s scrolls to every column of a wide table', async (less, mustKeepHeader) => {
  const { start, shows, press, finish, screen } = await open();
  await start(`PAGER=${less} csvjet read wide.csv`);
  await shows(/arrow keys scroll/);
  expect(screen()).toMatch(/^│ question_1 +│ question_2 /m);
  expect(screen()).not.toMatch(/hidden|question_34/);
  press(...Array(10).fill('Right'));
  await shows(/question_34 │$.*r1c34 +│$/ms);
  press(...Array(10).fill('Left'), 'G');
  await shows(/r25000c1 .*└/s);
  expect(screen()).toContain('│ a_long_and_late_answer │');
  if (mustKeepHeader) await shows(/^┌.*\n│ question_1 .*\n├.*\n│ r249/m);
  press('q');
  expect((await finish()).status).toBe(0);
});

test.each([
  ['a pager that cannot scroll sideways', ''],
  ['a width that was asked for', '--max-width 70'],
])('with %s, the hidden columns are named first, and once', async (_, flags) => {
  const terminal = await open(SAVING);
  await terminal.run(`csvjet read wide.csv --limit 30 --color never ${flags}`);
  expect(paged(terminal)).toMatch(/^FRX\n\d+ columns hidden: question_.*\n┌(?:.*\n)+└.*┘\n$/);
});

test('a wide table is paged if only its line about hidden columns would pass the screen', async () => {
  const { start, shows, press, finish } = await open();
  await start('csvjet head wide.csv -n 19');
  await shows(/└─.*\n.*(?:END|q quits)/);
  press(...Array(10).fill('Right'));
  await shows(/r19c34/);
  press('q');
  expect((await finish()).status).toBe(0);
});

test('a wide table that fits the height of the screen is not paged', async () => {
  const { text } = await (await open()).run('csvjet head wide.csv -n 18');
  expect(text).toMatch(/┘\n28 columns hidden: /);
});

test.each([
  ['q', 'csvjet read titled.csv', ['q']],
  ['q, on the second screen of less', 'LESS=R csvjet read titled.csv', ['q']],
  ['Ctrl-C and q', 'csvjet read titled.csv', ['C-c', 'q']],
  ['q, where they came long before the rows', '{ head -c 300000 titled.csv; sleep 1; } | csvjet sort text', ['q']],
])('notices are on the screen after %s', async (_, line, keys) => {
  const { start, shows, press, screen } = await open();
  await start(line);
  await shows(/^:$/m);
  // less drops the keys that come with an interrupt.
  await until(() => press(...keys.splice(0, keys.length - 1), keys[0]) || /\[\d+\]>/.test(screen()));
  const last = screen('-J').split('\n').slice(-5).join('\n');
  expect(last.match(/\[[a-z-]+\]$/gm)).toEqual(['[skipped-lines]', '[short-row]']);
});

test('a pager that cannot run is an error', async () => {
  const { status, text } = await (await open()).run('PAGER=no-such-pager csvjet read long.csv');
  expect([status, text]).toEqual([2, expect.stringMatching(/"no-such-pager" failed\nhint: --no-pager/)]);
});

test('a live input shows as it comes', async () => {
  const terminal = await open(SAVING);
  await terminal.start('{ cat short.csv; read </dev/tty; cat padded.csv; } | csvjet convert -q');
  await terminal.shows(/^3,row$/m);
  terminal.press('Enter');
  expect((await terminal.finish()).text).toContain('50,row\n');
});
