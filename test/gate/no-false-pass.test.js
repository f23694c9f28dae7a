import { writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { draftConfig } from 'csvjet';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { portablePath } from '../../src/validate/paths.js';
import { briefly, repository, validate, validateIn } from '../validate/support.js';

const TABLE = 'a,b\n1,2\n';
const checked = async (root, ...rest) =>
  (await validateIn(root, ...rest)).files.map(({ file }) => portablePath(relative(root, file)));

test.each([
  [['data/deep/a.csv'], 1],
  [['data'], 1],
  [['data/deep/a.csv', 'data/deep/b.csv'], 1],
  [['other/c.csv'], 0],
])('%j is checked without the configuration above it, with %i notice', async (paths, count) => {
  const tables = { 'data/deep/a.csv': TABLE, 'data/deep/b.csv': TABLE, 'other/c.csv': TABLE };
  const { notices } = await validateIn(repository({ ...tables, 'csvjet.yaml': 'tables: [{ files: data }]' }), paths);
  expect(notices).toMatchObject(Array(count).fill({ hint: expect.stringMatching(/^--config .*csvjet\.yaml/) }));
});

test('a folder tells of the tables that no entry covers, but not of those that are taken away or ignored', async () => {
  const files = { 'a.csv': TABLE, 'old.csv': TABLE, 'new/b.csv': TABLE, 'tmp/c.csv': TABLE, '.gitignore': 'tmp/' };
  const config = { tables: [{ files: ['*.csv', '!old.csv'] }] };
  const run = (more) => validateIn(repository({ ...files, 'csvjet.json': { ...config, ...more } }));
  expect((await run()).notices).toMatchObject([
    { code: 'no-entry', message: expect.stringMatching(/: "new\/b.csv"$/) },
  ]);
  expect((await run({ ignore: 'no-entry' })).notices).toEqual([]);
  await expect(run({ error: 'no-entry' })).rejects.toThrow(/no-entry/);
});

test('what git ignores is left out, unless it is asked for', async () => {
  const tables = [
    'a.csv',
    'a.tmp.csv',
    'venv/lib/b.csv',
    'data/c.csv',
    'data/c.tmp.csv',
    'data/keep.tmp.csv',
    'data/out/d.csv',
  ];
  const root = repository({
    ...Object.fromEntries(tables.map((name) => [name, TABLE])),
    '.git/HEAD': '',
    '.gitignore': 'venv/\r\n*.tmp.csv\r\n',
    'data/.gitignore': '!keep.tmp.csv\n/out\n',
    'all.json': { tables: [{ files: '**/?.csv' }, { files: 'data/out/*.csv' }] },
  });
  expect(await checked(root)).toEqual(['a.csv', 'data/c.csv', 'data/keep.tmp.csv']);
  expect(await checked(root, ['data'])).toEqual(['data/c.csv', 'data/keep.tmp.csv']);
  expect(await checked(root, ['venv'])).toEqual(['venv/lib/b.csv']);
  expect(await checked(root, [], { config: 'all.json' })).toEqual(['a.csv', 'data/c.csv', 'data/out/d.csv']);
});

test.each([
  [{ '@context': ['http://www.w3.org/ns/csvw', { '@language': 'en' }], url: 't.csv' }],
  [{ tables: [{ url: 't.csv', tableSchema: { columns: [] } }] }],
])('the CSVW descriptor %j is refused by name', async (descriptor) => {
  const root = repository({ 't.csv': TABLE, 't.csv-metadata.json': descriptor });
  expect((await validateIn(root, ['t.csv-metadata.json'])).files[0].errors[0].message).toMatch(/CSVW/);
  await expect(validateIn(root, ['t.csv'], { schema: join(root, 't.csv-metadata.json') })).rejects.toThrow(/CSVW/);
  expect((await validateIn(root)).notices).toMatchObject([{ code: 'unused-descriptor' }]);
});

test.each([
  ['b.csv', 'refs\n1 02\n\n2 7 8\n1 x\n', ['foreign-key 4:1', 'type-error 5:1']],
  ['b.jsonl', '{"refs":[1,2]}\n{"refs":[]}\n{"refs":[2,7]}\n', ['foreign-key 3:1']],
])('a foreign key checks each item of a list in %s', async (name, content, errors) => {
  const fields = [{ name: 'refs', type: 'list', delimiter: ' ', itemType: 'integer' }];
  const foreignKeys = [{ fields: 'refs', reference: { resource: 'a', fields: 'id' } }];
  const tables = [
    { name: 'a', files: 'a.csv', schema: { fields: [{ name: 'id', type: 'integer' }] } },
    { files: name, schema: { fields, foreignKeys } },
  ];
  const { files } = await validateIn(repository({ 'a.csv': 'id\n1\n2\n', [name]: content, 'csvjet.json': { tables } }));
  expect(briefly(files[1])).toEqual(errors);
  expect(files[1].errors[0].message).toMatch(/^"7" in "refs" is not found/);
});

test.each([
  ['object', [{ a: 1 }], true],
  ['array', [{ a: 1 }], false],
  ['array', [['a'], [1]], true],
  ['object', [['a'], [1]], false],
])('the itemType %s for %j', async (itemType, data, valid) => {
  const root = repository({ 'datapackage.json': { resources: [{ name: 't', data, dialect: { itemType } }] } });
  expect(await validateIn(root)).toMatchObject({ valid });
});

test('a field may have its own formats and types; one text there is a warning', async () => {
  const check = (own) => validate('a\n1\n', { schema: { fields: [{ name: 'a', ...own }] } });
  expect(await check({ formats: { xml: 'A' }, types: ['x'] })).toMatchObject({ valid: true, warnings: [] });
  expect((await check({ types: 'integer' })).warnings).toMatchObject([{ hint: 'did you mean type?' }]);
});

test('propertyNames is one error on the label, unless it depends on the row', async () => {
  const propertyNames = { pattern: '^[a-z]+$' };
  const content = 'Region,n\nx,1\ny,\n';
  const always = await validate(content, { schema: { type: 'object', propertyNames } });
  expect(always.errors).toMatchObject([{ code: 'incorrect-label', line: 1, field: 'Region' }]);
  const sometimes = await validate(content, { schema: { anyOf: [{ propertyNames }, { maxProperties: 1 }] } });
  expect(briefly(sometimes)).toEqual(['constraint-error 2:']);
});

test('a drafted configuration passes its folder, faults and all, and covers the next file of a series', async () => {
  const root = repository({
    'sales/2030.csv': 'n;v\n1;1,5\n',
    'sales/2031.csv': 'n;v\n2;2\n',
    '!odd [1].csv': 'no,\u202ex\x1b\n1,2\n3,4,5\n6,7\n',
    'empty.csv': '',
  });
  const text = await draftConfig({ path: root }, { constraints: true });
  expect(text).not.toMatch(/[\x1b\u202e]/);
  expect(parse(text).tables).toMatchObject([
    { files: './!odd [1].csv', warn: ['extra-cell'], schema: { fields: [{ name: 'no' }, { name: '\u202ex\x1b' }] } },
    { files: 'empty.csv', warn: ['source-error'] },
    { name: 'sales', files: 'sales/*.csv' },
  ]);
  writeFileSync(join(root, 'csvjet.yaml'), text);
  expect(await validateIn(root)).toMatchObject({ valid: true, notices: [] });
  writeFileSync(join(root, 'sales/2032.csv'), 'n;v\n3;much\n');
  expect((await validateIn(root)).files.flatMap(briefly)).toEqual(['type-error 2:2']);
});

test('the options of a draft go into its entries', async () => {
  const root = repository({ 't.csv': 'a title\n1|x\n2|y\n' });
  const text = await draftConfig({ path: root }, { delimiter: '|', header: false, skipLines: 1 });
  writeFileSync(join(root, 'csvjet.yaml'), text);
  expect((await validateIn(root)).files).toMatchObject([{ valid: true, rows: 2, warnings: [] }]);
});
