import {
  appendFileSync,
  chmodSync,
  closeSync,
  openSync,
  readFileSync,
  renameSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { openRaw } from '../../src/node/open.js';
import { folder, shell } from '../support/cli.js';
import { OLD, rows, scene } from './support.js';

const TEXT = `a,b\n${rows(20_000)}`;

function overwrite(path, position) {
  const fd = openSync(path, 'r+');
  writeSync(fd, 'X', position);
  closeSync(fd);
}

describe.each([
  ['in order', ({ source }, into) => source.read(into)],
  ['by offset', ({ file }, into) => file.readAt(into, 5000)],
])('a file that is read %s', (_, read) => {
  async function readAround(change) {
    const path = join(folder({ 't.csv': TEXT }), 't.csv');
    const input = await openRaw({ path });
    try {
      await read(input, Buffer.alloc(1000));
      // File times move in steps.
      await sleep(20);
      change(path);
      return await read(input, Buffer.alloc(1000));
    } finally {
      input.source.close();
    }
  }

  test.each([
    ['cut', (path) => truncateSync(path, TEXT.length - 10)],
    ['rewritten', (path) => writeFileSync(path, TEXT.replace('1,text', '1,longer text'))],
    ['rewritten', (path) => writeFileSync(path, TEXT.toUpperCase())],
    ['rewritten', (path) => overwrite(path, 12_345)],
  ])('must not be %s (%#)', async (word, change) => {
    const file = expect.stringMatching(/t\.csv$/);
    await expect(readAround(change)).rejects.toMatchObject({ file, message: expect.stringContaining(word) });
  });

  test.each([
    ['grow', (path) => appendFileSync(path, '1,more\n')],
    ['be touched', (path) => shell(`touch '${path}'`)],
    ['get another mode', (path) => chmodSync(path, 0o400)],
    ['be replaced under its name', (path) => [renameSync(path, `${path}.1`), writeFileSync(path, 'new')]],
  ])('may %s', async (_, change) => {
    expect(await readAround(change)).toBe(1000);
  });
});

test.each([1, 3])('an input that is cut leaves the output as it was (%d threads)', (threads) => {
  const cutAtFirstWrite = `const { writeSync } = fs;
    fs.writeSync = (fd, ...rest) => (fd > 2 && fs.truncateSync('in.csv', 20_000_002), writeSync(fd, ...rest));`;
  const place = scene({ 'old.csv': OLD, 'in.csv': `a,b\n${'1,two\n'.repeat(6e6)}` }, cutAtFirstWrite);
  const { status, err } = shell(`csvjet convert in.csv --threads ${threads} -o old.csv`, place);
  expect([status, err]).toEqual([2, expect.stringMatching(/^in.csv: error: the file was cut/)]);
  expect(readFileSync(join(place.cwd, 'old.csv'), 'utf8')).toBe(OLD);
});
