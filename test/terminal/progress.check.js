import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { until } from '../support/waiting.js';
import { openTerminal } from './tmux.js';

/**
 * Makes each read of a file short and slow, until there is a file named `go`. The first 50 are enough for a bar to be
 * drawn, and the later ones hardly move. `slow` appears after 70 of them.
 */
const SLOW_DISK = `const fs = require('node:fs');
const { readSync } = fs;
let reads = 0;
fs.readSync = (fd, into, offset, length, position) => {
  if (fs.existsSync('go') || fs.fstatSync(fd).size < 1e6) return readSync(fd, into, offset, length, position);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  if (++reads === 70) fs.writeFileSync('slow', '');
  return readSync(fd, into, offset, Math.min(length, reads > 50 ? 2048 : 32_768), position);
};`;

const ROWS = '1,some text\n'.repeat(300_000);
const files = { 'slow.cjs': SLOW_DISK, 'big.csv': `id,text\n${ROWS}`, 'old.csv': 'old\n' };
const rc = `
slowly() { NODE_OPTIONS='--require ./slow.cjs' csvjet "$@" --sample 1K; }
drip() { until [ -e go ]; do printf "$1" || return; sleep 0.05; done; }`;

const BAR = /^[█░]+ +\d+% of 3\.6 MB, [\d.]+ [kM]?B\/s, [\dhms ]+ left$/m;
const COUNTER = /^[\d.]+ [kM]?B read, [\d.]+ [kM]?B\/s$/m;
const ANY_PROGRESS = /B\/s|[█░]| left$/m;

async function open(settings) {
  const terminal = await openTerminal({ files, rc, ...settings });
  const hurry = () => {
    writeFileSync(join(terminal.cwd, 'go'), '');
    return terminal.finish();
  };
  return { ...terminal, hurry };
}

test.each(['convert big.csv -o out.csv', 'convert big.csv > out.csv', 'convert -o out.csv < big.csv'])(
  '%s shows a bar with the rate and the time left, which is gone at the end',
  async (words) => {
    const { cwd, start, shows, hurry } = await open();
    await start(`slowly ${words}`);
    await shows(BAR);
    expect(await hurry()).toMatchObject({ status: 0, text: '' });
    expect(readFileSync(join(cwd, 'out.csv'), 'utf8') === files['big.csv']).toBe(true);
  },
);

/** Makes a second pass at each look at the clock, so that the bar is drawn whenever it is told of progress. */
const QUICK_CLOCK = 'let now = Date.now(); Date.now = () => (now += 1000);';
const keyed = (step) =>
  `id,text\n${Array.from({ length: 60_000 }, (_, at) => `${(at * step) % 60_013},text ${at}\n`).join('')}`;

test.each([
  ['sort id a.csv', ['sorting']],
  ['sort id a.csv --memory 2M', ['sorting']],
  ['group id a.csv', ['writing']],
  ['group id a.csv --memory 2M', ['grouping', 'writing']],
  ['join a.csv b.csv --on id', []],
  ['join a.csv b.csv --on id --memory 2M', ['joining', 'writing']],
  ['diff a.csv b.csv --key id', ['writing']],
  ['diff a.csv b.csv --key id --memory 2M', ['comparing', 'writing']],
])('%s shows the reading, and then %j', async (words, phases) => {
  const { cwd, record, run } = await open({
    files: { 'clock.cjs': QUICK_CLOCK, 'a.csv': keyed(7), 'b.csv': keyed(11) },
  });
  record('log');
  const { text } = await run(
    `NODE_OPTIONS='--require ./clock.cjs' csvjet ${words} -o out.csv --ignore unmatched-row,renamed-column`,
  );
  expect(text).toBe('');
  const log = await until(() => /^.*\[[01]\]> $/s.exec(readFileSync(join(cwd, 'log'), 'utf8'))?.[0]);
  const bars = Array.from(log.matchAll(/[█░] +(\d+)% (\w+)/g), ([, percent, word]) => [word, Number(percent)]);
  expect([...new Set(bars.map(([word]) => word))]).toEqual(['of', ...phases]);
  // Each goes to near its end, so the reading's bar has counted both inputs.
  for (const [word, percent] of new Map(bars)) expect(percent, word).toBeGreaterThan(80);
});

test('the bar keeps to one line of a narrow terminal', async () => {
  const { start, shows, hurry } = await open({ width: 24 });
  await start('slowly read --count big.csv');
  await shows(/^ *\d+%, [\dhms ]+ left$/m);
  expect((await hurry()).text).toBe('300000\n');
});

test('a pipe has no size, so the amount and the rate are shown', async () => {
  const { start, shows, hurry } = await open();
  await start("drip '1,2\\n' | csvjet convert --no-header -o out.csv");
  await shows(COUNTER);
  expect(await hurry()).toMatchObject({ status: 0, text: '' });
});

test.each([
  ['a notice', 'convert -o out.csv', '3\n', /^big.csv:\d+: notice: [^\n]+\n$/],
  ['an error', 'convert -o out.csv', '3,4,5\n', /^big.csv:\d+:3: error: .+\n.+\n.+\nhint: .+\n$/],
  ['a report', 'validate', '', /^big.csv: valid: .+\n$/],
  ['the error of the next file', 'sniff --count --report flags big.csv none.csv >out', '', /^none.csv: error: .+\n$/],
])('the bar makes way for %s', async (_, words, lastRow, left) => {
  const { start, shows, hurry } = await open({
    width: 200,
    files: { ...files, 'big.csv': files['big.csv'] + lastRow },
  });
  await start(`slowly ${words} big.csv`);
  await shows(ANY_PROGRESS);
  expect((await hurry()).text).toMatch(left);
});

test.each([
  ['--quiet', 'slowly convert -q big.csv -o out.csv'],
  ['a dumb terminal', 'TERM=dumb slowly convert big.csv -o out.csv'],
  ['a pipe as output', 'slowly convert big.csv | cat > out.csv'],
  ['rejects on the terminal', 'slowly convert big.csv -o out.csv --rejects /dev/stderr'],
  ['a file as stderr', 'slowly convert big.csv -o out.csv 2> log; cat log'],
])('there is no bar with %s', async (_, line) => {
  const { cwd, start, screen, hurry } = await open();
  await start(line);
  await until(() => existsSync(join(cwd, 'slow')));
  expect(screen()).not.toMatch(ANY_PROGRESS);
  expect(await hurry()).toMatchObject({ status: 0, text: '' });
});

test('the bar does not draw over a line of data that has not ended', async () => {
  const { start, shows, finish } = await open();
  // JSON ends a record's line only with the next record. Blank lines keep the input moving for longer than a bar waits.
  const input = "printf 'a,b\\n1,2\\n3,4\\n'; for i in {1..50}; do echo; sleep 0.05; done; echo 5,6";
  await start(`(${input}) | csvjet read --to json --sample 8`);
  await shows(/"a":5/);
  expect(JSON.parse((await finish()).text).map(({ a }) => a)).toEqual([1, 3, 5]);
});

test.each([
  ['a file', 'slowly convert big.csv -o old.csv'],
  ['a pipe, whose writer ends too', "drip '1,2\\n' | csvjet convert --no-header -o old.csv"],
  ['a pipe, with --append', "(echo old; drip '1\\n') | csvjet convert --append -o old.csv"],
])('Ctrl-C while reading %s leaves the old file, and no bar', async (_, line) => {
  const { cwd, start, shows, press, finish } = await open();
  await start(line);
  await shows(ANY_PROGRESS);
  press('C-c');
  const { status, text } = await finish();
  expect([status, text.replace('^C', '').trim()]).toEqual([130, '']);
  expect(readFileSync(join(cwd, 'old.csv'), 'utf8')).toBe('old\n');
  expect(readdirSync(cwd).filter((name) => name !== 'slow')).toEqual(Object.keys(files).sort());
});

test('Ctrl-C ends an endless table, and leaves the terminal without colour', async () => {
  const { start, shows, press, finish, run } = await open();
  await start("drip '1,2\\n' | csvjet read --sample 8");
  await shows(/├/);
  press('C-c');
  expect((await finish()).status).toBe(130);
  expect((await run('echo plain')).coloured).not.toContain('\x1b');
});
