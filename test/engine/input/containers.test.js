import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { Events } from '../../../src/base/events.js';
import { inputName } from '../../../src/base/io/input.js';
import { chunksOf } from '../../../src/base/io/source.js';
import { eachTable, expandInputs } from '../../../src/engine/input/expand.js';
import { openInput } from '../../../src/engine/input/open-input.js';
import { openTable } from '../../../src/engine/open.js';
import { csvjet, folder, shell } from '../../support/cli.js';
import { memoryInput } from '../../support/tables.js';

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

async function contentOf(spec) {
  const { source } = await openInput(spec, new Events());
  let text = '';
  for await (const chunk of chunksOf(source)) text += chunk;
  await source.close();
  return text;
}

function hearing() {
  const notices = [];
  return { notices, events: new Events({ notice: (notice) => notices.push(notice) }) };
}

describe.each([
  ['a folder', (files) => ({ path: tree(files) })],
  ['a zip file', (files) => ({ path: join(folder({ 'a.zip': zip(files) }), 'a.zip') })],
  ['a zip stream', (files) => memoryInput(zip(files), { chunkSize: 7 })],
])('%s', (_, make) => {
  /** Each file holds its own path. */
  async function tables(paths, options = {}) {
    const { notices, events } = hearing();
    const given = make(Object.fromEntries(paths.map((path) => [path, path])));
    const specs = await eachTable(given, options, events);
    const names = specs.map((spec) => relative(inputName(given), inputName(spec)).replaceAll(sep, '/'));
    for (const _twice of [1, 2]) expect(await Promise.all(specs.map(contentOf))).toEqual(names);
    return {
      names,
      constants: specs.map((spec) => spec.constants),
      told: notices.map(({ message }) => message).join(),
    };
  }

  test('gives its tables in name order, without the litter', async () => {
    const litter = [
      '.hidden.csv',
      '__MACOSX/._a.csv',
      '_SUCCESS',
      'a.csv.idx',
      '~$b.xlsx',
      'README.md',
      'datapackage.json',
    ];
    const names = ['a.csv', 'b.JSONL', 'sub/a.tsv', 'z.csv'];
    expect(await tables([...litter, ...names.toReversed()])).toMatchObject({ names, told: '' });
  });

  test('tells of files that it leaves out, and takes doubtful ones if there are no others', async () => {
    const told = expect.stringMatching(/"_temporary\/b.csv", "b.txt", "c.png"/);
    expect(await tables(['a.csv', 'b.txt', 'c.png', '_temporary/b.csv'])).toMatchObject({ names: ['a.csv'], told });
    expect((await tables(['b.txt', 'part-0', 'README.txt', 'c.png'])).names).toEqual(['b.txt', 'part-0']);
    await expect(tables(['a.png', 'b.png'])).rejects.toThrow(/no table/);
  });

  test.each([
    ['*.csv', ['a.csv', 'b [1].csv', 'sub/a.csv']],
    ['a.csv', ['a.csv']],
    ['sub/*', ['sub/a.csv']],
    ['b [1].csv', ['b [1].csv']],
    ['c.png', ['c.png']],
    ['*', ['a.csv', 'b [1].csv', 'sub/a.csv']],
  ])('--member %s', async (member, names) => {
    expect((await tables(['a.csv', 'b [1].csv', 'c.png', 'sub/a.csv', '._a.csv'], { member })).names).toEqual(names);
  });

  test('a member that is not there suggests the nearest', async () => {
    await expect(tables(['sales.csv', 'b.csv'], { member: 'sale.csv' })).rejects.toMatchObject({
      code: 'usage',
      hint: expect.stringContaining('--member sales.csv'),
    });
  });

  test('makes constants of key=value folders', async () => {
    const { constants } = await tables([
      'y=1/to=a%2Fb%C3%A9/p.csv',
      'y=50%/x=1.csv',
      'y=__HIVE_DEFAULT_PARTITION__/p.csv',
    ]);
    expect(constants.map(Object.fromEntries)).toEqual([
      { y: '1', to: 'a/bé' },
      { y: '50%', to: null },
      { y: null, to: null },
    ]);
  });
});

test('a link back to a folder above is not followed', async () => {
  const root = tree({ 'sub/a.csv': '' });
  symlinkSync('..', join(root, 'sub/up'));
  expect(await expandInputs([{ path: root }], {}, new Events())).toMatchObject([{ path: join(root, 'sub/a.csv') }]);
});

test('a column of a file stands in place of a partition of its name, with a notice', async () => {
  const { notices, events } = hearing();
  const table = await openTable([{ path: tree({ 'y=1/a.csv': 'y,n\n5,6\n', 'y=2/a.csv': 'y,n\n7,8\n' }) }], {}, events);
  await table.close();
  expect([table.header, notices]).toMatchObject([['y', 'n'], [{ code: 'partition-in-path' }]]);
});

test('files named directly get one notice about their partitions', async () => {
  const { notices, events } = hearing();
  const specs = ['d/y=1/a.csv', 'd/y=2/a.csv', 'x=1.csv'].map((path) => ({ path }));
  expect(await expandInputs(specs, {}, events)).toEqual(specs);
  expect(notices).toMatchObject([{ code: 'partition-in-path', hint: expect.stringContaining('folder d ') }]);
});

test.each([
  ['beside a note', { 'README.txt': 'hello', 'dir/t.csv': 'a,b\n1,2\n' }],
  ['of any name', { '-': 'a,b\n1,2\n' }],
  ['that is gzipped', { 't.csv.gz': gzipSync('a,b\n1,2\n') }],
])('a zip stands for its only table %s', (_, files) => {
  const cwd = folder({ packed: zip(files) });
  for (const script of ['csvjet convert packed', 'csvjet convert <packed', 'cat packed | csvjet convert']) {
    expect(shell(script, { cwd })).toMatchObject({ out: 'a,b\n1,2\n', err: '' });
  }
});

test('a workbook is found in a zip, and under any name', () => {
  const book = csvjet(['convert', '--to', 'xlsx'], { input: 'a,b\n1,2\n' }).bytes;
  for (const input of [book, zip({ 'b.xlsx': book }), gzipSync(book)]) {
    expect(csvjet(['convert'], { input })).toMatchObject({ out: 'a,b\n1,2\n', err: '' });
  }
});

test('several tables need --member, and an archive in an archive is refused', () => {
  const input = zip({ 'a.csv': 'a\n1\n', 'b.csv': 'a\n2\n' });
  expect(csvjet(['convert'], { input })).toMatchObject({ status: 2, err: expect.stringContaining('--member a.csv') });
  expect(csvjet(['convert'], { input: zip({ 'in.zip': input }) })).toMatchObject({ status: 1, out: '' });
});
