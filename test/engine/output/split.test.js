import { readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join, sep } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { convert, read, stringify } from '../../../src/node/index.js';
import { csvjet, folder, shell } from '../../support/cli.js';

const PETS = 'kind,legs\ndog,4\nspider,8\ncat,4\n';

/** Every file in and below a folder, with its text. */
function filesIn(root) {
  const paths = readdirSync(root, { recursive: true }).filter((path) => statSync(join(root, path)).isFile());
  return Object.fromEntries(paths.map((path) => [path.replaceAll(sep, '/'), readFileSync(join(root, path), 'utf8')]));
}

function split(words, files = {}, input = PETS) {
  const cwd = folder(files);
  return { ...shell(`csvjet ${words}`, { cwd, input }), files: filesIn(cwd), cwd };
}

const workbook = () =>
  csvjet(['convert', '--split-by', 'legs', '--to', 'xlsx', '-o', '/dev/stdout'], { input: PETS }).bytes;

test.each([
  ['convert --split 2 -o p{}.csv', { 'p1.csv': 'kind,legs\ndog,4\nspider,8\n', 'p2.csv': 'kind,legs\ncat,4\n' }],
  ['convert --split 3 -o p{}.csv', { 'p1.csv': PETS }],
  ['convert --split 3 --limit 0 -o p{}.csv', { 'p1.csv': 'kind,legs\n' }],
  ['read --split-by legs -c legs -o a/{}/{}', { 'a/4/4': '{"legs":4}\n{"legs":4}\n', 'a/8/8': '{"legs":8}\n' }],
  ['convert --split-by legs --rename legs=n --limit 1 -o {}.tsv', { '4.tsv': 'kind\tn\ndog\t4\n' }],
  [
    'select-columns kind --split-by legs -o n={}/t.csv',
    { 'n=4/t.csv': 'kind\ndog\ncat\n', 'n=8/t.csv': 'kind\nspider\n' },
  ],
  ['convert --split file -o {}.csv', { 'stdin.csv': PETS }],
])('%s', (words, files) => {
  const result = split(words);
  expect([result.status, result.err, result.files]).toEqual([0, '', files]);
});

test.each(['json', 'jsonl', 'md', 'html', 'xlsx', 'parquet', 'csv.gz', 'tsv.zst', 'jsonl.zip'])(
  'pieces are written as .%s',
  async (extension) => {
    const cwd = folder();
    const name = (piece) => ({ path: join(cwd, `${piece}.${extension}`) });
    await convert({ text: PETS }, name('{}'), { split: 2 });
    await convert({ text: PETS }, name('{}'), { splitBy: 'legs' });
    const kinds = async (piece) => [...(await read(name(piece))).column('kind')];
    expect(await Promise.all([1, 2, 4, 8].map(kinds))).toEqual([
      ['dog', 'spider'],
      ['cat'],
      ['dog', 'cat'],
      ['spider'],
    ]);
  },
);

test('each value gets a file of its own in the folder, whatever it is', async () => {
  const awkward = [
    '',
    '.',
    '..',
    '../up',
    '/abs',
    'a/b',
    'a%2Fb',
    'a\\b',
    'A',
    'a',
    'a~2',
    'empty',
    'é',
    'e\u0301',
    '$&',
    '{}',
  ];
  const value = fc.oneof(
    fc.constantFrom(...awkward, 'x.gz', 'x'.repeat(300), 'x'.repeat(301)),
    fc.string({ unit: 'binary' }),
  );
  const property = fc.asyncProperty(fc.array(value, { minLength: 1, maxLength: 30, size: 'max' }), async (values) => {
    const cwd = folder();
    const rows = values.map((key, at) => [key, String(at)]);
    const text = stringify(rows, { header: ['k', 'n'] });
    await convert({ text }, { path: join(cwd, 'out/{}') }, { splitBy: 'k', strict: true, to: 'jsonl', infer: false });
    const files = filesIn(cwd);
    const names = Object.keys(files);
    expect(names.filter((name) => !/^out\/[^./][^/]*$/.test(name))).toEqual([]);
    expect(new Set(names.map((name) => name.normalize().toLowerCase())).size).toBe(new Set(values).size);
    const expected = [...new Set(values)].map((key) => rows.filter(([k]) => k === key).map(([k, n]) => ({ k, n })));
    const found = Object.values(files).map((lines) =>
      lines
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line)),
    );
    expect(found.sort((a, b) => a[0].n - b[0].n)).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
});

test('there can be more pieces than open files, and more rows than are held in memory', () => {
  const line = (at) => `${at % 300},${String(at).repeat(20)}\n`;
  const lines = Array.from({ length: 120_000 }, (_, at) => line(at));
  const cwd = folder({ 'in.csv': `k,v\n${lines.join('')}` });
  const script =
    'ulimit -n 60; csvjet convert in.csv --split-by k -o k/{}.csv && csvjet convert in.csv --split 400 -o n/{}.csv';
  expect(shell(script, { cwd })).toMatchObject({ status: 0, err: '' });
  const files = filesIn(cwd);
  expect(Object.keys(files)).toHaveLength(601);
  expect(files['k/7.csv']).toBe(`k,v\n${lines.filter((_, at) => at % 300 === 7).join('')}`);
  expect(files['n/300.csv']).toBe(`k,v\n${lines.slice(-400).join('')}`);
});

test.each([
  ['--split 1 -o {}.csv', `${PETS}a,b,c\n`, 1, /3 fields/],
  ['--split 1 -o new/{}/a.csv', `${PETS}a,b,c\n`, 1, /3 fields/],
  ['--split-by kind -o {}.csv --out-encoding latin1', 'kind\n1\n2\n€ł\n', 1, /stdin:4:1/],
  ['--split-by k -o new/{}.csv', `k\n${Array.from({ length: 10_001 }, (_, at) => `k${at}\n`).join('')}`, 1, /10,000/],
  ['--split-by leg -o {}.csv', PETS, 2, /legs/],
  ['--split 1 -o 1.csv', PETS, 2, /1-\{\}\.csv/],
  ['--split 1', PETS, 2, /--output/],
  ['--split sheet -o {}.csv', PETS, 2, /workbooks/],
  ['1.csv --split 1 -o {}.csv', '', 2, /input 1.csv/],
  ['--split 1 -o {}.csv --rejects 2.csv', PETS, 2, /--rejects/],
])('convert %s changes nothing when it fails', (words, input, status, message) => {
  const files = { '1.csv': PETS };
  const result = split(`convert ${words}`, files, input);
  expect(result).toMatchObject({ status, err: expect.stringMatching(message) });
  expect([result.files, readdirSync(result.cwd)]).toEqual([files, ['1.csv']]);
});

test('two pieces never share a file through a link', () => {
  const cwd = folder({ '4.csv': 'old' });
  symlinkSync('4.csv', join(cwd, '8.csv'));
  expect(csvjet(['convert', '--split-by', 'legs', '-o', '{}.csv'], { cwd, input: PETS }).err).toMatch(/same file/);
});

test('a piece that is left from an earlier run gets a notice', () => {
  expect(split('convert --split 2 -o {}.csv', { '3.csv': 'old' }).err).toMatch(/^3.csv: notice.*stale-piece/s);
});

test('each file keeps its own columns and delimiter, also in place and from an archive', () => {
  const files = { 'a.csv': 'x;y\n1;2\n3;4\n', 'b.v2.csv': 'z\n5\n6\n' };
  expect(split('head -n 1 *.csv --split file -o {}.csv', files).files).toEqual({
    'a.csv': 'x;y\n1;2\n',
    'b.v2.csv': 'z\n5\n',
  });
  const input = zipSync({ 'p/t.csv': Buffer.from('a\n1\n'), 'q/t.csv': Buffer.from('b\n2\n') });
  expect(split('convert --split file -o {}.csv', {}, input).files).toEqual({ 't.csv': 'a\n1\n', 't~2.csv': 'b\n2\n' });
});

test('files become sheets and sheets become files, each with its own header', () => {
  const files = { 'a.csv': 'x,y\n1,2\n', 'b.csv': 'z\n5\n' };
  const back =
    'csvjet convert book.xlsx --split sheet -o f/{}.csv && cat book.xlsx | csvjet convert --split sheet -o p/{}.csv';
  const { err, cwd } = split(`convert a.csv b.csv --split file -o book.xlsx && ${back}`, files);
  expect([err, filesIn(join(cwd, 'f')), filesIn(join(cwd, 'p'))]).toEqual(['', files, files]);
});

test('an error names the sheet', () => {
  expect(split('convert --split sheet -c nope -o {}.csv', {}, workbook()).err).toMatch(/sheet "4": .*nope/);
});

test.each([
  ['b.xlsx --sheet 4 -o b.xlsx', /1 other sheet/],
  ['-o b.xlsx <b.xlsx', /1 other sheet/],
  ['b.xlsx --to csv -o b.xlsx', /1 other sheet/],
  ['b.xlsx --split file -o {}.xlsx', /1 other sheet/],
  ['z.zip --member a.csv -o z.zip', /1 other file/],
])('convert %s would lose data', (words, message) => {
  const files = { 'b.xlsx': workbook(), 'z.zip': zipSync({ 'a.csv': Buffer.from(PETS), 'b.txt': Buffer.from('x') }) };
  const { status, err, cwd } = split(`convert ${words}`, files);
  expect([status, err]).toEqual([2, expect.stringMatching(message)]);
  for (const [name, bytes] of Object.entries(files)) expect(readFileSync(join(cwd, name)).equals(bytes)).toBe(true);
});

test('a workbook may be written onto itself if no sheet is lost, and the library is guarded too', async () => {
  const { status, cwd } = split(
    'convert -o one.xlsx && csvjet head one.xlsx -o one.xlsx && csvjet head b.xlsx --split sheet -o b.xlsx',
    { 'b.xlsx': workbook() },
  );
  expect(status).toBe(0);
  const file = { path: join(cwd, 'b.xlsx') };
  await expect(convert(file, file)).rejects.toThrow(/1 other sheet/);
});

test('an output that a folder brings back in gets a notice', () => {
  const { err } = split('convert . -o all.csv && csvjet convert . -o all.csv', { 'a.csv': PETS });
  expect(err.match(/\[[\w-]+\]/g)).toEqual(['[output-in-folder]']);
  expect(split('convert . >all.csv', { 'a.csv': PETS }).status).toBe(2);
});
