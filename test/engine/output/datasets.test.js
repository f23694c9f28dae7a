import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parquetMetadata } from 'hyparquet';
import { expect, test } from 'vitest';
import { convert } from '../../../src/node/index.js';
import { folder } from '../../support/cli.js';
import { check } from '../../support/property.js';

/** Writes `source` below `cwd`, and returns the notices. */
async function run(cwd, source, to, options) {
  const notices = [];
  await convert(source, { path: join(cwd, to) }, { ...options, onNotice: (notice) => notices.push(notice) });
  return notices;
}

const codesOf = async (...job) => (await run(...job)).map(({ code }) => code);
const BY_KEY = { splitBy: 'k', columns: '!k' };

test('any keys come back from their folders, which differ in more than letter case', async () => {
  const odd = fc.string({ unit: fc.constantFrom(...'aAéÉßS%41=/_. '), maxLength: 3 });
  const key = fc.oneof(odd, fc.constantFrom(null, 'NULL', 'null', '__HIVE_DEFAULT_PARTITION__'));
  await check(
    fc.asyncProperty(fc.uniqueArray(key, { maxLength: 12 }), async (keys) => {
      const [cwd, rows] = [folder(), [...keys, 'text'].map((k, v) => JSON.stringify({ v, k }))];
      await run(cwd, Buffer.from(rows.join('\n')), 'd/k={}/p.parquet', { ...BY_KEY, from: 'jsonl' });
      expect(new Set(readdirSync(join(cwd, 'd')).map((name) => name.toUpperCase())).size).toBe(rows.length);
      expect(await codesOf(cwd, { path: join(cwd, 'd') }, 'back.jsonl')).not.toContain('missing-column');
      expect(readFileSync(join(cwd, 'back.jsonl'), 'utf8').trim().split('\n').sort()).toEqual(rows.sort());
    }),
    25,
  );
});

test.each([
  ['k,v\nUS,1\nus,2\n,3\n', BY_KEY, ['k=%75s', 'k=US', 'k=__HIVE_DEFAULT_PARTITION__'], []],
  ['k,v\na,1\n', { splitBy: 'k' }, ['k=a'], ['partition-in-file']],
  ['k,v\n007,1\n8,2\n', BY_KEY, ['k=007', 'k=8'], ['partition-type']],
  ['{"k":"","v":1}\n{"k":"a","v":2}\n', BY_KEY, ['k=', 'k=a'], ['partition-type']],
  ['{"k":"","v":1}\n{"k":"a","v":2}\n', { ...BY_KEY, nulls: [''] }, ['k=__HIVE_DEFAULT_PARTITION__', 'k=a'], []],
  [`k,v\n${'x'.repeat(200)},1\n`, BY_KEY, [`k=${'x'.repeat(180)}`], ['piece-renamed']],
])('%j as a dataset, with %j', async (text, options, names, codes) => {
  const cwd = folder();
  expect(await codesOf(cwd, Buffer.from(text), 'k={}/d.parquet', options)).toEqual(codes);
  expect(readdirSync(cwd).sort()).toEqual(names);
});

test.each([
  ['p/{}.csv', { splitBy: 'k' }, 'p/y.csv'],
  ['p/k={}/d.csv', { splitBy: 'k' }, 'p/k=y/d.csv'],
  ['p/{}.csv', { split: 1 }, 'p/2.csv'],
])('the pieces that an earlier split to %s has left are named', async (template, options, stale) => {
  const cwd = folder();
  expect(await run(cwd, Buffer.from('k,v\nx,1\ny,2\n'), template, options)).toEqual([]);
  expect(await run(cwd, Buffer.from('k,v\nx,1\ny,3\n'), template, options)).toEqual([]);
  expect(await run(cwd, Buffer.from('k,v\nx,3\n'), template, options)).toMatchObject([
    { code: 'stale-piece', file: join(cwd, stale) },
  ]);
});

const statistics = (path) =>
  parquetMetadata(new Uint8Array(readFileSync(path)).buffer).row_groups[0].columns.map(
    ({ meta_data }) => meta_data.statistics,
  );

test('the range of a text column takes in all its values, and is exact for short ones', async () => {
  const cwd = folder();
  const tail = fc.string({ unit: fc.constantFrom(...'ab\x7fé\uffff😀'), maxLength: 7 });
  const text = fc.tuple(fc.constantFrom('', 'abcd', 'Abc', 'b', 'é'.repeat(31)), tail).map((parts) => parts.join(''));
  await check(
    fc.asyncProperty(fc.array(text, { minLength: 1 }), async (texts) => {
      const rows = texts.map((t) => ({ t, ok: t < 'b' }));
      await run(cwd, Buffer.from(JSON.stringify(rows)), 'o.parquet');
      const [{ min_value: least, max_value: most }, booleans] = statistics(join(cwd, 'o.parquet'));
      const sorted = texts.map((one) => Buffer.from(one)).sort(Buffer.compare);
      const order = [Buffer.compare(Buffer.from(least), sorted[0]), Buffer.compare(Buffer.from(most), sorted.at(-1))];
      expect(order).toEqual([sorted[0].length > 64 ? -1 : 0, sorted.at(-1).length > 64 ? 1 : 0]);
      expect(booleans).toMatchObject({ min_value: rows.every(({ ok }) => ok), max_value: rows.some(({ ok }) => ok) });
    }),
    60,
  );
});

test.each([
  ['1,9007199254740993\n2,9007199254740995', 'integer', 'INT64'],
  ['1,2024-01-01 10:00:00.123456789', 'datetime:any', 'INT64'],
  ['1,10:00:00.1234567', 'time', 'INT64'],
  [`${'1,\n'.repeat(99)}2,1.5`, 'number', 'DOUBLE'],
  [`${'1,\n'.repeat(99)}2,2024-01-31`, 'date', 'INT32'],
  [`${'1,\n'.repeat(99)}2,word`, undefined],
  ['1,09007199254740993', undefined],
])('a column that stays text in Parquet names the type that holds it: case %#', async (rows, type, stored) => {
  const [cwd, source] = [folder(), Buffer.from(`n,v\n${rows}\n`)];
  const options = { strict: true, sample: 99 };
  const notices = await run(cwd, source, 'o.parquet', options);
  expect(notices).toMatchObject(type ? [{ code: 'stays-text', hint: expect.stringContaining(type) }] : []);
  if (!type) return;
  expect(await run(cwd, source, 'o.parquet', { ...options, types: { v: type } })).toEqual([]);
  expect(parquetMetadata(new Uint8Array(readFileSync(join(cwd, 'o.parquet'))).buffer).schema[2].type).toBe(stored);
});
