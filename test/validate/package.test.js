import { createHash } from 'node:crypto';
import { symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { validateInputs } from '../../src/validate/validate.js';
import { folder } from '../support/cli.js';
import { briefly } from './support.js';

async function run(resources, files = {}, path = folder(files)) {
  writeFileSync(join(path, 'datapackage.json'), JSON.stringify({ resources }));
  const report = await validateInputs([], {}, new Events(), { packageFile: path });
  return Object.fromEntries(report.files.map((file) => [basename(file.file), briefly(file)]));
}

const CITIES = {
  fields: [
    { name: 'id', type: 'integer' },
    { name: 'name', constraints: { pattern: '\\w+' } },
  ],
  primaryKey: 'id',
};
const people = (reference = { resource: 'cities', fields: 'id' }) => ({
  name: 'people',
  path: 'people.csv',
  schema: {
    fields: [{ name: 'who' }, { name: 'city', type: 'integer' }],
    foreignKeys: [{ fields: 'city', reference }],
  },
});
const PEOPLE = { 'people.csv': 'who,city\nAnn,02\nBo,3\nCy,\n' };

test('each table has its own dialect, encoding and schema, and keys cross tables', async () => {
  const dialect = { delimiter: '|', header: false, nullSequence: '?' };
  const cities = { name: 'cities', path: 'cities.txt', encoding: 'latin1', dialect, schema: 'cities.json' };
  const files = {
    ...PEOPLE,
    'notes.pdf': '%PDF-',
    'cities.json': JSON.stringify(CITIES),
    'cities.txt': Buffer.from('1|?\n2|Malm\xf6\n', 'latin1'),
  };
  expect(
    await run([people(), cities, { name: 'notes', path: 'notes.pdf', scheme: 'file', $schema: 'profile' }], files),
  ).toEqual({
    'people.csv': ['foreign-key 3:2'],
    'cities.txt': [],
  });
});

test('a table in parts has one set of keys, with or without a header in each', async () => {
  const files = { ...PEOPLE, 'a.csv': 'id,name\n1,A\n', 'b.csv': 'id,name\n2,B\n', 'c.csv': '3,C\n1,D\n' };
  const cities = { name: 'cities', path: ['a.csv', 'b.csv', 'c.csv'], schema: CITIES };
  expect(await run([people(), cities], files)).toEqual({
    'people.csv': [],
    'a.csv': [],
    'b.csv': [],
    'c.csv': ['primary-key 2:1'],
  });
});

test('data may stand in the descriptor', async () => {
  const cities = { name: 'cities', data: [{ name: 'A', id: 2 }], schema: CITIES };
  expect(await run([people(), cities], PEOPLE)).toEqual({
    'people.csv': ['foreign-key 3:2'],
    'datapackage.json#cities': [],
  });
});

test('a target that lacks its key column is one error', async () => {
  const cities = { name: 'cities', path: 'cities.csv', schema: CITIES };
  expect(await run([people(), cities], { ...PEOPLE, 'cities.csv': 'name\nA\n' })).toEqual({
    'people.csv': [],
    'cities.csv': ['missing-label 1:'],
  });
});

test('paths stay inside the folder', async () => {
  const outside = join(folder({ 'x.csv': 'a\n1\n' }), 'x.csv');
  const inside = folder({ 'real.csv': 'a\n1\n' });
  symlinkSync(outside, join(inside, 'out.csv'));
  symlinkSync(join(outside, '..'), join(inside, 'away'));
  symlinkSync('real.csv', join(inside, 'in.csv'));
  for (const path of [outside, '../x.csv', 'out.csv', 'away/x.csv']) {
    await expect(run([{ path }], {}, inside)).rejects.toThrow(/resources\[0\]\.path: .* outside the package's folder/);
    await expect(run([{ path: 'real.csv', schema: path }], {}, inside)).rejects.toThrow(/outside/);
  }
  await expect(run([{ path: 'https://data.invalid/x.csv' }], {}, inside)).rejects.toThrow(/is a URL/);
  expect(await run([{ path: 'in.csv' }], {}, inside)).toEqual({ 'in.csv': [] });
});

test('a faulty package is refused with its place', async () => {
  const cities = { name: 'cities', data: [], schema: CITIES };
  await expect(run([people({ resource: 'city', fields: 'id' }), cities], PEOPLE)).rejects.toThrow(
    /reference\.resource: there is no table/,
  );
  await expect(run([people({ resource: 'cities', fields: 'no' }), cities], PEOPLE)).rejects.toThrow(
    /reference\.fields: there is no field/,
  );
  await expect(run([{ path: 'people.csv', dialect: { delimiter: '' } }], PEOPLE)).rejects.toThrow(
    /resources\[0\]\.dialect/,
  );
  await expect(run([])).rejects.toThrow(/no tables/);
  await expect(run([{ path: 'gone.csv' }])).rejects.toMatchObject({ code: 'io-error' });
});

const GOOD = 'id,name\n1,A\n';
const table = async (content, resource) =>
  (await run([{ path: 'd.csv', schema: CITIES, ...resource }], { 'd.csv': content }))['d.csv'];
const digest = (algorithm, text) => createHash(algorithm).update(text).digest('hex');

test.each([
  ['id;name\n1;A\n', { dialect: {} }],
  ['id, name\n1, A\n', { dialect: { delimiter: ',' } }],
  ["id,name\n1,'A'\n", { dialect: { header: true } }],
  [`Exported today\n\n${GOOD}2,B\n`, {}],
  [`# a remark\n${GOOD}`, {}],
  [`${GOOD}# a remark\n2,B\n`, {}],
  [`sep=,\n${GOOD}`, {}],
  ['id,name,\n1,A,\n', {}],
  ['[{"id":1,"name":"A"}]', { format: 'CSV', schema: undefined }],
  ['[{"id":1,"name":"A"}]', { mediatype: 'text/csv; charset=utf-8' }],
  [GOOD, { format: 'json' }],
  [GOOD, { bytes: 11 }],
  [GOOD, { hash: digest('md5', 'other') }],
])('%j fails under %j', async (content, resource) => {
  expect(await table(content, resource)).not.toEqual([]);
});

test.each([
  ['id;name\n1;A\n', {}],
  ['id\tname\n1\tA\n', { format: 'tsv', dialect: { header: true } }],
  ['id,name\nno.\n1,A\nx,?\n', { dialect: { commentRows: [2, 4] } }],
  ['i,na\nnote\nd,me\n1,A\n', { dialect: { headerRows: [1, 3], headerJoin: '' } }],
  ['ID,Name\n1,A\n', { dialect: { caseSensitiveHeader: false, 'x-owner': 'us' } }],
  ['[{"name":"A","more":{"a":1},"id":1}]', { format: 'json', dialect: { itemKeys: ['id', 'name'] } }],
  ['[{"id":1}]', { format: 'json', dialect: { itemKeys: ['id', 'name'] } }],
  [`\ufeff${GOOD}`, { encoding: 'UTF-8-SIG' }],
  [GOOD, { bytes: 12, hash: `sha256:${digest('sha256', GOOD).toUpperCase()}` }],
  [GOOD, { path: undefined, url: 'd.csv', hash: digest('md5', GOOD) }],
])('%j passes under %j', async (content, resource) => {
  expect(await table(content, resource)).toEqual([]);
});

test('a table may be known by its media type, and any file has its hash checked', async () => {
  const files = { data: 'a,b\n1\n', 'a.pdf': 'a', 'b.pdf': 'b' };
  const resources = [
    { path: 'data', mediatype: 'text/csv' },
    { path: ['a.pdf', 'b.pdf'], bytes: 2, hash: digest('md5', 'ab') },
    { path: 'b.pdf', hash: digest('md5', 'a') },
    { path: 'https://data.invalid/c.pdf' },
  ];
  expect(await run(resources, files)).toEqual({ data: ['missing-cell 2:2'], 'b.pdf': ['hash-count :'] });
});

test.each([
  [
    [
      { name: 'a', path: 'd.csv' },
      { name: 'a', data: {} },
    ],
    /resources\[1\]\.name: .*twice/,
  ],
  [[{ path: 'd.csv', data: [] }], /not both/],
  [[{ path: 'd.csv' }, { name: 'nothing' }], /must name a file/],
  [[{ path: 'd.csv' }, { path: 'gone.pdf' }], /no such file/],
])('%j is refused', async (resources, message) => {
  await expect(run(resources, { 'd.csv': GOOD })).rejects.toThrow(message);
});
