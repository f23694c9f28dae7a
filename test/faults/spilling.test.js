// What the steps that use temporary files leave behind when a run is cut short.
import { expect, test } from 'vitest';
import { csvjet, shell } from '../support/cli.js';
import { skipWithout } from '../support/system.js';
import { launch, OLD, rows, scene } from './support.js';

const TABLE = `a,b\n${rows(70_000)}`;
const FILES = { 'old.csv': OLD, 'in.csv': TABLE };
const SPILLING = '--memory 200K -o old.csv';
const JOBS = [
  'sort b',
  'group b --agg sum(a)',
  'group b --pivot a --where a<500 --memory 1K',
  'convert --join in.csv --on a -q',
  'convert --unique',
  'convert --random 60000',
];
const wordsOf = (job) => [job.split(' ')[0], ...SPILLING.split(' '), ...job.split(' ').slice(1)];

/** A preload that tells of each file that is opened for reading and writing, as only temporary ones are. */
const TELL_MODES = `const { openSync } = fs;
fs.openSync = (...args) => {
  const fd = openSync(...args);
  if (typeof args[1] === 'number' && args[1] & fs.constants.O_RDWR) fs.writeSync(2, (fs.fstatSync(fd).mode & 0o77) + '\\n');
  return fd;
};`;

test.each(JOBS)('%s uses temporary files that only their owner can read, and a bad last row leaves nothing', (job) => {
  skipWithout('bash');
  const place = scene(FILES, TELL_MODES);
  const { status, err } = csvjet(wordsOf(job), { ...place, input: `${TABLE}1,2,3\n` });
  expect([status, err]).toEqual([1, expect.stringMatching(/^(?:0\n)+stdin:70002:3: error/)]);
  place.expectUntouched('old.csv');
});

test.each(['sort b in.csv', 'group b in.csv', 'join in.csv in.csv --on a', 'diff in.csv in.csv --key a'])(
  'a full disk stops %s with its cause, and leaves the old output',
  (job) => {
    const place = scene(FILES);
    const { status, err } = shell(`ulimit -f 64; csvjet ${job} ${SPILLING}`, place);
    expect([status, err]).toEqual([
      2,
      expect.stringMatching(/cannot write a temporary file \(TMPDIR names its folder\)/),
    ]);
    place.expectUntouched('old.csv');
  },
);

test.each(['SIGINT', 'SIGTERM'])('%s in the middle of a sort that has spilt leaves nothing', async (signal) => {
  skipWithout('signals');
  const place = scene(FILES, TELL_MODES);
  const { child, feed, ended, err } = launch(wordsOf('sort b'), place);
  await feed(TABLE);
  child.kill(signal);
  expect([await ended(), err()]).toEqual([signal, expect.stringMatching(/^0\n/)]);
  place.expectUntouched('old.csv');
});
