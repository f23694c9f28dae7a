import { appendFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { shell } from '../support/cli.js';
import { OLD, rows, scene } from './support.js';

const INPUT = `a,b\n${rows(30_000)}`;
const NO_ROOM = /^[^\n]+: error: cannot write[^\n]*: the file would pass the size limit\n$/;

test.each([
  ...['csv', 'csv.gz', 'json', 'md', 'html', 'xlsx', 'parquet'].map((type) => [`old.${type}`, 'convert in.csv -o']),
  ['old.csv', 'convert in.csv --append -o'],
  ['old.csv', 'convert bad.csv -q --strict --rejects'],
  ['old.txt', 'validate bad.csv --strict --max-errors 1000 -o'],
])('a disk that fills up leaves %s as it was: %s', (name, words) => {
  const place = scene({ [name]: OLD, 'in.csv': INPUT, 'bad.csv': INPUT.replaceAll(' ', ',') });
  const { status, err } = shell(`ulimit -f 16; csvjet ${words} ${name}`, place);
  expect([status, err]).toEqual([2, expect.stringMatching(NO_ROOM)]);
  place.expectUntouched(name);
});

test('rows that fit the spool but not the file are taken back', () => {
  const place = scene({ 'old.csv': `a,b\n${rows(1000)}` });
  const { status, err } = shell('ulimit -f 16; csvjet convert old.csv --append -o old.csv', place);
  expect([status, err]).toEqual([2, expect.stringMatching(NO_ROOM)]);
  place.expectUntouched('old.csv');
});

test
  .runIf(existsSync('/dev/full'))
  .each([
    'convert in.csv -o /dev/full',
    'convert in.csv -t xlsx >/dev/full',
    'convert in.csv -t parquet >/dev/full',
    'convert in.csv -t table >/dev/full',
    'convert in.csv --rejects old.csv >/dev/full',
    'read --count in.csv >/dev/full',
    'sniff in.csv >/dev/full',
    'validate in.csv >/dev/full',
  ])('%s says that there is no space', (words) => {
  const place = scene({ 'old.csv': OLD, 'in.csv': INPUT });
  const { status, err } = shell(`csvjet ${words}`, place);
  expect([status, err]).toEqual([2, expect.stringMatching(/^\S+: error: cannot write: no space left[^\n]*\n$/)]);
  place.expectUntouched('old.csv');
});

/** A preload whose workers do `death` at their first read. The main thread waits for that before it writes on. */
const dying = (death) => `if (require('node:worker_threads').isMainThread) {
  const { writeSync } = fs;
  fs.writeSync = (fd, ...rest) => {
    const isSlow = fd > 2 && fs.fstatSync(fd).size > 2e6;
    for (let wait = 0; isSlow && wait < 200 && !fs.existsSync('died'); wait++) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
    return writeSync(fd, ...rest);
  };
} else {
  const { readSync } = fs;
  fs.readSync = (fd, ...rest) => {
    if (fs.fstatSync(fd).size > 1e7) {
      fs.writeFileSync('died', '');
      ${death};
    }
    return readSync(fd, ...rest);
  };
}`;

test.each([
  ['exits', 'process.exit(0)', 'old.csv', ''],
  ['exits', 'process.exit(3)', 'old.jsonl', '--append'],
  ['throws', "require('node:worker_threads').workerData.postMessage = () => null.x", 'old.csv', ''],
])('a worker that %s (%s) fails the run, and %s is as it was', (_, death, name, flags) => {
  const place = scene({ [name]: flags ? '{"a":0}\n' : OLD, 'big.csv': 'a,b\n' }, dying(death));
  appendFileSync(join(place.cwd, 'big.csv'), Buffer.alloc(56e6, `1,${'x'.repeat(97)}\n`));
  const { status, err } = shell(`csvjet convert --threads 2 big.csv ${flags} -o ${name}`, place);
  expect([status, err]).toEqual([2, expect.stringMatching(/error: a worker thread died.*\nhint: --threads 1.*\n$/)]);
  place.expectUntouched(name, 'died');
});
