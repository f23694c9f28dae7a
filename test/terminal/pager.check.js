import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { until } from '../support/waiting.js';
import { openTerminal } from './tmux.js';

const rows = (count) => `n,text\n${Array.from({ length: count }, (_, at) => `${at + 1},row\n`).join('')}`;
const files = {
  'short.csv': rows(3),
  'long.csv': rows(200_000),
  'padded.csv': `${rows(50)}51\n`,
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
