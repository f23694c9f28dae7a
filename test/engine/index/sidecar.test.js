import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { expect, test } from 'vitest';
import { RowIndex } from '../../../src/engine/index/row-index.js';
import { csvjet, folder } from '../../support/cli.js';
import { readFile, trickyFile } from './support.js';

const CONTENT = trickyFile();
const RANGE = { skip: 9000, limit: 2 };

/** Reads a range with the index, checks it against a scan, and returns what was said of the index. */
async function indexNotices(path, options) {
  const { rows, notices } = await readFile(path, { ...RANGE, ...options, index: true });
  expect(rows).toHaveLength(2);
  expect(rows).toEqual((await readFile(path, { ...RANGE, ...options })).rows);
  return notices.filter(({ code }) => code.startsWith('index')).map(({ code, message }) => `${code}: ${message}`);
}

const newFile = (name = 'f.csv') => join(folder({ [name]: CONTENT }), name);

test('is built in silence, is small, and is used again untouched', async () => {
  const path = newFile();
  expect(await indexNotices(path)).toEqual([]);
  const { ino, size } = statSync(`${path}.idx`);
  expect(size).toBeLessThan(CONTENT.length / 500);
  expect(await indexNotices(path, { columns: 'id' })).toEqual([]);
  expect(statSync(`${path}.idx`).ino).toBe(ino);
  expect(readdirSync(dirname(path))).toEqual(['f.csv', 'f.csv.idx']);
});

const rewrite = (path, change) => writeFileSync(path, change(readFileSync(path)));

test.each([
  ['rows were added', (path) => writeFileSync(path, `${CONTENT}1,2,3\n`), 'another file, or an older one'],
  [
    'rows moved, but the size and the modification time did not',
    (path) => {
      writeFileSync(
        path,
        CONTENT.replace('\n202,plain text of some length,y\n', '\n202,plain,y\n1,of some length,y \n'),
      );
      utimesSync(path, 1e9, 1e9);
    },
    'another file, or an older one',
  ],
  ['it is cut', (path) => rewrite(`${path}.idx`, (bytes) => bytes.subarray(0, -32)), 'cut short or damaged'],
  ['it is cut to nothing', (path) => writeFileSync(`${path}.idx`, ''), 'cut short or damaged'],
  [
    'a checkpoint is damaged',
    (path) => rewrite(`${path}.idx`, (bytes) => bytes.fill(7, bytes.length - 9, bytes.length - 8)),
    'cut short or damaged',
  ],
  ['its version is unknown', (path) => rewrite(`${path}.idx`, (bytes) => bytes.fill(9, 8, 9)), 'another version'],
  [
    'it belongs to another file',
    async (path) => {
      const other = join(folder({ 'g.csv': trickyFile({ rows: 11_000 }) }), 'g.csv');
      await indexNotices(other);
      copyFileSync(`${other}.idx`, `${path}.idx`);
    },
    'another file',
  ],
])('is rebuilt, with a notice, if %s', async (_, spoil, reason) => {
  const path = newFile();
  utimesSync(path, 1e9, 1e9);
  await indexNotices(path);
  await spoil(path);
  expect(await indexNotices(path)).toEqual([expect.stringMatching(`^index-rebuilt: .*${reason}`)]);
  expect(await indexNotices(path)).toEqual([]);
});

test.each([{ header: false }, { comment: '7' }, { quote: false, fields: 'any' }, { skipEmptyRows: true }])(
  'is rebuilt for other options: %o',
  async (options) => {
    const path = newFile();
    await indexNotices(path);
    expect(await indexNotices(path, options)).toEqual([expect.stringContaining('another dialect or other options')]);
  },
);

test("keeps another program's file of its name, under another", async () => {
  const path = newFile();
  writeFileSync(`${path}.idx`, 'the first');
  expect(await indexNotices(path)).toEqual([expect.stringMatching(/^index-rebuilt: .*f.csv.idx.old$/)]);
  expect(await indexNotices(path)).toEqual([]);
  writeFileSync(`${path}.idx`, 'the second');
  expect(await indexNotices(path)).toEqual([expect.stringMatching(/^index-not-saved/)]);
  expect([`${path}.idx.old`, `${path}.idx`].map((name) => readFileSync(name, 'utf8'))).toEqual([
    'the first',
    'the second',
  ]);
});

test('is written through a link only to an index', async () => {
  const [path, elsewhere] = [newFile(), folder({ 'notes.txt': '' })];
  const target = join(elsewhere, 'notes.txt');
  symlinkSync(target, `${path}.idx`);
  expect(await indexNotices(path)).toEqual([expect.stringMatching(/^index-not-saved/)]);
  expect(readFileSync(target, 'utf8')).toBe('');
  writeFileSync(target, 'CSVJETIX');
  expect(await indexNotices(path)).toEqual([expect.stringMatching(/^index-rebuilt/)]);
  expect(readlinkSync(`${path}.idx`)).toBe(target);
  expect(await indexNotices(path)).toEqual([]);
});

test.each([
  ['a folder has its name', 'f.csv', (path) => mkdirSync(`${path}.idx`)],
  ['a link to nothing has its name', 'f.csv', (path) => symlinkSync(`${path}.target`, `${path}.idx`)],
  ['its name would be too long', `${'f'.repeat(250)}.csv`, () => {}],
])('serves one run if %s', async (_, name, prepare) => {
  const path = newFile(name);
  prepare(path);
  const before = readdirSync(dirname(path));
  expect(await indexNotices(path)).toEqual([expect.stringMatching(/^index-not-saved/)]);
  expect(readdirSync(dirname(path))).toEqual(before);
});

test.runIf(process.seteuid)('serves one run in a read-only folder', async () => {
  const path = newFile();
  await indexNotices(newFile());
  chmodSync(dirname(path), 0o555);
  const user = process.geteuid();
  // Modes do not bind root.
  if (user === 0) process.seteuid(65534);
  try {
    expect(await indexNotices(path)).toEqual([expect.stringMatching(/^index-not-saved.*permission denied/)]);
  } finally {
    process.seteuid(user);
    chmodSync(dirname(path), 0o755);
  }
});

test('answers --count and --cell as a scan does', () => {
  const cwd = folder({ 'f.csv': trickyFile({ hasBadRows: true }) });
  const read = (...flags) => csvjet(['read', 'f.csv', ...flags], { cwd });
  const skipping = ['--index', '--on-error', 'skip'];
  expect(read('--count', ...skipping)).toMatchObject({ out: '11983\n', err: expect.stringContaining('17 bad rows') });
  expect(read('--count', '--skip', '11000', ...skipping).out).toBe('983\n');
  expect(read('--cell', '11983,id', ...skipping).out).toBe('11999\n');
  expect(read('--count', '--index', '--rejects', 'bad.csv').out).toBe('11983\n');
  expect(readFileSync(join(cwd, 'bad.csv'), 'utf8').match(/too,many/g)).toHaveLength(17);
  expect(read('--count', '--index', '-q')).toEqual(read('--count', '-q'));
});

test('version 1 is still read, and still written, byte for byte', async () => {
  const stored = readFileSync(join(import.meta.dirname, 'version-1.idx'));
  const index = RowIndex.open(stored, crc32);
  const checkpoints = Array.from({ length: index.length }, (_, number) => index.at(number));
  expect(checkpoints.slice(0, 2)).toEqual([
    { byte: 13, line: 2, row: 0, kept: 0 },
    { byte: 131098, line: 6032, row: 3631, kept: 3631 },
  ]);
  expect(RowIndex.create(index.facts, checkpoints, crc32).bytes).toEqual(stored);

  // Only the time stamps of a fresh copy of the fixture's file can differ.
  const path = newFile();
  await indexNotices(path);
  const { facts } = RowIndex.open(readFileSync(`${path}.idx`), crc32);
  const source = { ...index.facts.source, modified: facts.source.modified, changed: facts.source.changed };
  writeFileSync(`${path}.idx`, RowIndex.create({ ...index.facts, source }, checkpoints, crc32).bytes);
  expect(await indexNotices(path)).toEqual([]);
});
