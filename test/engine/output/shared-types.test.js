import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parquetMetadata } from 'hyparquet';
import { expect, test } from 'vitest';
import { convert } from '../../../src/node/index.js';
import { folder } from '../../support/cli.js';
import { check } from '../../support/property.js';

/** Converts files of `cwd`, and returns the notices. */
async function run(cwd, from, to, options) {
  const notices = [];
  const inputs = [from].flat().map((name) => ({ path: join(cwd, name) }));
  await convert(inputs, { path: join(cwd, to) }, { ...options, onNotice: (notice) => notices.push(notice) });
  return notices;
}

/** The rows of a file as JSON Lines, which shows their types. */
async function linesOf(cwd, name, options) {
  if (!name.endsWith('.jsonl')) await run(cwd, name, 'lines.jsonl', options);
  const text = readFileSync(join(cwd, name.endsWith('.jsonl') ? name : 'lines.jsonl'), 'utf8');
  return text.split('\n').filter(Boolean);
}

const typesOf = (path) =>
  parquetMetadata(new Uint8Array(readFileSync(path)).buffer)
    .schema.slice(1)
    .map(({ type }) => type);

const CELLS = [
  ['90210', '02134', ''],
  ['10', '1.5', '2.25', ''],
  ['1.200', '3.400', '1,5', '7'],
  ['25/03/2024', '01/02/2024', '03/25/2024', ''],
  ['TRUE', 'false', '', 'maybe'],
];

test('the pieces of any split hold the values and types of the whole output', async () => {
  const row = fc.tuple(...CELLS.map((cells) => fc.constantFrom(...cells)));
  const pieces = fc.array(fc.tuple(row, row), { minLength: 2, maxLength: 3 });
  const ways = fc.tuple(fc.constantFrom('rows', 'value', 'file'), fc.constantFrom('jsonl', 'xlsx', 'parquet'));
  await check(
    fc.asyncProperty(pieces, ways, async (parts, [by, format]) => {
      const texts = parts.map(
        (rows, at) => `k;a;b;c;d;e\n${rows.map((cells) => `${at + 1};${cells.join(';')}\n`).join('')}`,
      );
      const files = Object.fromEntries(texts.map((text, at) => [`${at + 1}.csv`, text]));
      const [cwd, inputs] = [folder(files), Object.keys(files)];
      const read = { delimiter: ';', skipLines: 0, headerRows: 1 };
      const split = { rows: { split: 2 }, value: { splitBy: 'k' }, file: { split: 'file' } }[by];
      await run(cwd, inputs, `whole.${format}`, read);
      await run(cwd, inputs, `p/{}.${format}`, { ...read, ...split });
      const lines = [];
      for (const name of readdirSync(join(cwd, 'p')).sort()) {
        lines.push(...(await linesOf(cwd, `p/${name}`)));
        if (format === 'parquet') expect(typesOf(join(cwd, 'p', name))).toEqual(typesOf(join(cwd, 'whole.parquet')));
      }
      expect(lines).toEqual(await linesOf(cwd, `whole.${format}`));
    }),
    40,
  );
});

test.each([
  ['1.5', 'DOUBLE', '{"k":1,"v":7}', []],
  ['n/a', 'BYTE_ARRAY', '{"k":1,"v":"7"}', ['late-misfit']],
])('a late %s widens its column in the Parquet pieces before it', async (late, type, first, codes) => {
  const cwd = folder({ '1.csv': 'k,v\n1,7\n1,8\n', '2.csv': `k,v\n2,9\n2,${late}\n` });
  for (const split of [{ split: 2 }, { splitBy: 'k' }, { split: 'file' }]) {
    const notices = await run(cwd, ['1.csv', '2.csv'], 'p/{}.parquet', { ...split, strict: true, sample: 3 });
    expect([typesOf(join(cwd, 'p/1.parquet')), (await linesOf(cwd, 'p/1.parquet'))[0]]).toEqual([
      ['INT64', type],
      first,
    ]);
    expect(notices.map(({ code }) => code)).toEqual(codes);
  }
});

test('sheets and typed files share their types by the names of their columns', async () => {
  const cwd = folder({ 'a.jsonl': '{"id":1,"v":7,"w":null}\n', 'b.jsonl': '{"w":true,"v":1.5,"id":"x","more":2}\n' });
  await run(cwd, ['a.jsonl', 'b.jsonl'], 'book.xlsx', { split: 'file' });
  await run(cwd, 'b.jsonl', 'b.parquet');
  for (const [from, split] of [
    ['book.xlsx', 'sheet'],
    [['a.jsonl', 'b.parquet'], 'file'],
  ]) {
    const notices = await run(cwd, from, 'p/{}.parquet', { split });
    expect(typesOf(join(cwd, 'p/a.parquet'))).toEqual(['BYTE_ARRAY', 'DOUBLE', 'BOOLEAN']);
    expect(typesOf(join(cwd, 'p/b.parquet'))).toEqual(['BOOLEAN', 'DOUBLE', 'BYTE_ARRAY', 'INT64']);
    expect(notices).toMatchObject([
      { code: 'widened-to-text', message: expect.stringContaining('"x" in row 1 of "b"') },
    ]);
  }
});

test('a typed file and a text file agree, and an unrelated table keeps its own types', async () => {
  const files = {
    'a.jsonl': '{"id":90210,"n":1,"m":2}\n',
    'b.csv': 'id,n,m\n02134,2,3\n',
    'c.csv': 'id,town,size\n5,Lund,9\n',
  };
  const cwd = folder(files);
  await run(cwd, Object.keys(files), 'p/{}.jsonl', { split: 'file' });
  expect(await linesOf(cwd, 'p/a.jsonl')).toEqual(['{"id":"90210","n":1,"m":2}']);
  expect(await linesOf(cwd, 'p/c.jsonl')).toEqual(['{"id":5,"town":"Lund","size":9}']);
});

test('the sheets of one workbook share their types', async () => {
  const cwd = folder({ 'a.csv': 'state,zip\nMA,02134\nCA,90210\n' });
  await run(cwd, 'a.csv', 'book.xlsx', { splitBy: 'state' });
  expect(await linesOf(cwd, 'book.xlsx', { sheet: 'CA' })).toEqual(['{"state":"CA","zip":"90210"}']);
});

test.each([
  ['{"zip":"02134","n":1,"ok":true}\n', '90210,,', {}, ['{"zip":"90210","n":null,"ok":null}'], []],
  ['["zip","n","ok"]\n["02134",1,true]\n', '90210,,', {}, ['["90210",null,null]'], []],
  ['{"zip":"","n":null}\n', '90210,2,TRUE', {}, ['{"zip":90210,"n":2,"ok":true}'], []],
  ['{"zip":"02134"}\n', '90210,2,x', { types: { zip: 'integer' } }, ['{"zip":90210,"n":2,"ok":"x"}'], []],
  [
    '{"n":1}\n',
    'a,2,x\nb,n/a,y',
    {},
    ['{"zip":"a","n":2,"ok":"x"}', '{"zip":"b","n":"n/a","ok":"y"}'],
    ['late-misfit'],
  ],
])('rows appended to %j keep to its types', async (old, rows, options, added, codes) => {
  const cwd = folder({ 'new.csv': `zip,n,ok\n${rows}\n` });
  writeFileSync(join(cwd, 'old.jsonl'), old);
  const notices = await run(cwd, 'new.csv', 'old.jsonl', { ...options, append: true });
  expect(readFileSync(join(cwd, 'old.jsonl'), 'utf8')).toBe(`${old}${added.join('\n')}\n`);
  expect(notices.map(({ code }) => code)).toEqual(codes);
});
