import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { packTar } from 'modern-tar';
import { expect, test } from 'vitest';
import { expandGlobs, inNaturalOrder } from '../../../src/engine/input/glob.js';
import { convert, openReader, sniff } from '../../../src/node/index.js';
import { csvjet, folder } from '../../support/cli.js';

const entry = ([name, text]) =>
  typeof text === 'string'
    ? { header: { name, size: Buffer.byteLength(text) }, body: text }
    : { header: { name, size: 0, ...text } };
const tar = async (files) => Buffer.from(await packTar(Object.entries(files).map(entry)));
const zip = (files) =>
  Buffer.from(zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)]))));

function tree(files) {
  const root = folder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

/** The values of the column `n`, and the notices. */
async function column(source, options) {
  const [values, notices] = [[], []];
  const onNotice = ({ code, message }) => notices.push(`${code}: ${message}`);
  const reader = await openReader(source, { ...options, columns: 'n', onNotice });
  for await (const {
    cells: [n],
  } of reader.entries())
    values.push(Number(n));
  return [values, notices];
}

test('a tar gives its only table, plain or compressed, from a file or from memory', async () => {
  const many = Array.from({ length: 90_000 }, (_, at) => at);
  const bytes = await tar({
    './d/': { type: 'directory' },
    './d/._a.csv': 'junk',
    [`./d/${'é'.repeat(90)}.csv`]: `n\n${many.join('\n')}\n`,
  });
  const cwd = folder({ 't.tar': bytes, 't.tgz': gzipSync(bytes) });
  for (const source of [bytes, { path: join(cwd, 't.tar') }, { path: join(cwd, 't.tgz') }]) {
    expect(await column(source)).toEqual([many, []]);
  }
});

test("a tar's tables are picked as a zip's are, and a hard link is a member", async () => {
  const bytes = await tar({
    'k=10/d.csv': 'n\n1\n',
    'k=2/d.csv': 'n\n2\n',
    'k=3/d.csv': { type: 'link', linkname: 'k=10/d.csv' },
    'latest.csv': { type: 'symlink', linkname: 'k=2/d.csv' },
  });
  await expect(column(bytes)).rejects.toThrow('the tar archive holds 3 tables');
  expect(await column(bytes, { member: '*' })).toEqual([[2, 1, 1], []]);
  expect(await sniff(bytes)).toMatchObject({ compression: 'tar', members: ['k=2/d.csv', 'k=3/d.csv', 'k=10/d.csv'] });
  const path = join(folder({ 't.tar': bytes }), 't.tar');
  await expect(convert({ path }, { path }, { member: '*', to: 'csv' })).rejects.toThrow('would lose 2 other files');
});

test.each([
  ['cut in a member', (bytes) => bytes.subarray(0, 1538), 'is truncated'],
  ['cut between members', (bytes) => bytes.subarray(0, 1024), 'is truncated'],
  ['changed in a header', (bytes) => Buffer.from(bytes).fill('x', 1024, 1025), 'is corrupt'],
  ['followed by another', (bytes) => Buffer.concat([bytes, bytes]), 'is followed by bytes'],
  ['in a gzip that is cut', (bytes) => gzipSync(bytes).subarray(0, -4), 'gzip data is truncated'],
])('a tar that is %s is an error', async (_, damage, message) => {
  const bytes = await tar({ 'a.csv': 'n\n1\n', 'b.csv': 'n\n2\n' });
  await expect(column(damage(bytes), { member: '*' })).rejects.toThrow(message);
});

test('a plain zip may hold a file that is named as a part of a document', async () => {
  expect((await column(zip({ 't.csv': 'n\n1\n', 'content.xml': '<a/>' })))[0]).toEqual([1]);
});

test.each([
  [{ 'b.txt': 'n\n3\n' }, '"b.txt"'],
  [{ '.b.csv': 'n\n3\n', 'metadata.json': '[]' }, '"metadata.json"'],
  [{ 'README.md': '', 'schema.json': '{}', '._a.csv': '', '.gitignore': '', _SUCCESS: '' }, undefined],
  [{ 'c.json': '[]', 'c-schema.json': '[]' }, '"c-schema.json"'],
])('beside a table, %j is left out with the notice for %s', async (others, names) => {
  const files = { 'a.csv': 'n\n1\n', 'a2.csv': 'n\n2\n', ...others };
  const told = names ? [`left-out-file: left out ${names}: not named as a table is`] : [];
  expect(await column({ path: tree(files) })).toEqual([[1, 2], told]);
  expect(await column(zip(files), { member: '*' })).toEqual([[1, 2], told]);
});

test.skipIf(process.platform === 'win32')('links in a folder do not double its rows', async () => {
  const root = tree({ 'd/k=1/a.csv': 'n\n1\n', 'store/x': 'n\n2\n' });
  symlinkSync('k=1', join(root, 'd/current'));
  for (const path of ['d/k=1/b.csv', 'd/k=1/c.csv', 'd/k=2/b.csv']) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    symlinkSync(join(root, 'store/x'), join(root, path));
  }
  const [values, notices] = await column({ path: join(root, 'd') });
  expect([values.filter((n) => n === 1), notices]).toEqual([
    [1],
    [expect.stringMatching(/^linked-file: left out "current\/a.csv"/)],
  ]);
  expect(await column({ path: join(root, 'd') }, { member: 'k=*/*.csv' })).toEqual([
    [1, 2, 2],
    [expect.stringContaining('"k=1/c.csv"')],
  ]);
});

test('numbers in names are in the order of their values', () => {
  const names = [
    '-1',
    '0',
    '01',
    '1',
    '1-9',
    '1-10',
    '1.csv',
    '2',
    '10',
    `1${'0'.repeat(30)}`,
    'A',
    'a',
    'a2',
    'a10',
    'ab',
  ];
  expect(inNaturalOrder(names.toReversed())).toEqual(names);
});

test.each([
  ['m*.csv', ['m (1).csv', 'm2.csv', 'm10.csv', 'm[2].csv']],
  ['m?.csv', ['m2.csv']],
  ['m (1)*', ['m (1).csv']],
  ['m[2]*', ['m[2].csv']],
  ['*/*.csv', ['d/m3.csv']],
  ['**/m?.csv', ['d/e/m4.csv', 'd/m3.csv', 'm2.csv']],
  ['.m*', ['.m5.csv']],
  ['x*.csv', ['x*.csv']],
])('the glob %s gives %j', (pattern, wanted) => {
  const names = ['m10.csv', 'm2.csv', 'm (1).csv', 'm[2].csv', '.m5.csv', 'd/m3.csv', 'd/e/m4.csv'];
  const root = tree(Object.fromEntries(names.map((name) => [name, ''])));
  expect(expandGlobs([join(root, pattern)]).map((path) => relative(root, path).replaceAll(sep, '/'))).toEqual(wanted);
});

test('the commands expand a glob, and guard the files that it names', () => {
  const cwd = folder({ 'm1.csv': 'n\n1\n', 'm2.csv': 'n\n2\n' });
  expect(csvjet(['select-columns', '*', 'm*.csv'], { cwd }).out).toBe('n\n1\n2\n');
  expect(csvjet(['validate', 'm*.csv', '-o', 'm2.csv'], { cwd }).status).toBe(2);
  expect(readFileSync(join(cwd, 'm2.csv'), 'utf8')).toBe('n\n2\n');
});
