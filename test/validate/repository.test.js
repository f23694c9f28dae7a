import { readFileSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { Events } from '../../src/base/events.js';
import { INPUT_FORMATS } from '../../src/engine/registry.js';
import { CONFIG_KEYS, TABLE_KEYS } from '../../src/validate/load/config.js';
import { portablePath } from '../../src/validate/paths.js';
import { validateInputs } from '../../src/validate/validate.js';
import { DIALECT_PROPERTIES } from '../../src/values/schema/table-dialect.js';
import { ROOT } from '../support/cli.js';
import { briefly, repository } from './support.js';

/** Each file of the report with its errors, and then the codes of its warnings. */
async function check(root, paths = ['.'], { config, ...options } = {}, notice = undefined) {
  const specs = paths.map((path) => ({ path: join(root, path) }));
  const settings = { config: config && join(root, config) };
  const { files } = await validateInputs(specs, options, new Events({ notice }), settings);
  return Object.fromEntries(
    files.map((file) => [
      portablePath(relative(root, file.file)),
      [...briefly(file), ...file.warnings.map(({ code }) => code)],
    ]),
  );
}

const CONFIG = `tables:
  - name: people
    files: data/people-*.csv
    schema: people.json
    together: true
    rules: ["left >= joined"]
  - files: [data/orders]
    schema: orders.json
    dialect: { delimiter: ";" }
    warn: [type-error]
`;
const date = { type: 'date', format: '%d/%m/%Y' };
const FILES = {
  'csvjet.yaml': CONFIG,
  'people.json': {
    fields: [
      { name: 'id', type: 'integer' },
      { name: 'joined', ...date },
      { name: 'left', ...date },
    ],
    primaryKey: 'id',
  },
  'orders.json': {
    fields: [
      { name: 'no', type: 'integer' },
      { name: 'who', type: 'integer' },
    ],
    primaryKey: 'no',
    foreignKeys: [{ fields: 'who', reference: { resource: 'people', fields: 'id' } }],
  },
  'data/people-1.csv': 'id,joined,left\n1,31/01/2030,01/02/2030\n2,01/01/2030,\n',
  'data/people-2.csv': 'id,joined,left\n3,01/01/2030,01/01/2030\n',
  'data/orders/a.csv': 'no;who\n1;3\n',
  'data/orders/b.csv': 'no;who\n1;2\n',
};
const CLEAN = { 'data/people-1.csv': [], 'data/people-2.csv': [], 'data/orders/a.csv': [], 'data/orders/b.csv': [] };
const changed = (files, paths) => check(repository({ ...FILES, ...files }), paths, { config: 'csvjet.yaml' });

test('a configuration gives one report, with keys across the files that are together', async () => {
  expect(await check(repository(FILES))).toEqual(CLEAN);
  const root = repository({
    ...FILES,
    'data/people-2.csv': 'id,joined,left\n2,01/02/2030,31/01/2030\n4,x,01/01/2030\n',
    'data/orders/b.csv': 'no;who\nx;2\n',
  });
  expect(await check(root, ['csvjet.yaml'])).toEqual({
    'data/people-1.csv': [],
    'data/people-2.csv': ['primary-key 2:1', 'rule-error 2:3', 'type-error 3:2'],
    'data/orders/a.csv': ['foreign-key 2:2'],
    'data/orders/b.csv': ['type-error'],
  });
  expect((await check(root, ['.'], { error: ['type-error'] }))['data/orders/b.csv']).toEqual(['type-error 2:1']);
});

test('given files are checked by their entries, and a schema stands for its files', async () => {
  const bad = { 'data/orders/b.csv': 'no;who\n1\n' };
  expect(await changed(bad, ['data/orders/a.csv'])).toEqual({ 'data/orders/a.csv': [] });
  expect(await changed(bad, ['orders.json'])).toEqual({
    'data/orders/a.csv': [],
    'data/orders/b.csv': ['missing-cell 2:2'],
  });
  expect(await changed({}, ['csvjet.yaml'])).toEqual(CLEAN);
  expect(await changed({}, ['data'])).toEqual(CLEAN);
});

test('a changed file is held against the files that it shares keys with', async () => {
  expect(await changed({ 'data/people-1.csv': 'id,joined,left\n3,,\n' }, ['data/people-1.csv'])).toEqual({
    'data/people-1.csv': ['primary-key 2:1'],
    'data/orders/b.csv': ['foreign-key 2:2'],
  });
});

test('a file without an entry does not pass in silence', async () => {
  const notices = [];
  const root = repository({ ...FILES, 'new.csv': 'a,b\n1\n', 'other.json': {} });
  const found = await check(root, ['new.csv', 'other.json'], { config: 'csvjet.yaml' }, (each) => notices.push(each));
  expect(found).toEqual({ 'new.csv': ['missing-cell 2:2', 'no-entry'] });
  expect(notices).toMatchObject([{ code: 'no-entry', file: join(root, 'other.json') }]);
});

test.each([
  ['tables:', 'tabels:', 1, /did you mean tables/],
  ['together', 'togther', 5, /did you mean together/],
  ['together: true', 'together: yes', 5, /true or false/],
  ['schema: people.json', 'schema:', 4, /no value/],
  ['schema: people.json', 'schema: gone.json', 4, /no file/],
  ['people-*', 'poeple-*', 3, /matches no file/],
  ['[data/orders]', '[data/orders, "!data/orders/*"]', 7, /leaves no file/],
  ['left >=', 'left >>', 6, /rule/],
  ['left >=', 'lfet >=', 6, /lfet.*left/],
  ['delimiter: ";"', 'separator: ";"', 9, /separator/],
  ['delimiter: ";"', 'header: maybe', 9, /true or false/],
  ['[type-error]', '[typ-error]', 10, /did you mean type-error/],
  ['dialect: { delimiter: ";" }', 'encoding: klingon', 9, /klingon/],
  ['dialect: { delimiter: ";" }', 'ignore: type-error', 10, /under ignore too/],
  ['dialect: { delimiter: ";" }', 'name: people', 9, /used twice/],
  ['dialect: { delimiter: ";" }', 'schema: people.json', 9, /unique/],
])('the slip %j → %j is refused with its line', async (right, wrong, line, message) => {
  const error = await check(repository({ ...FILES, 'csvjet.yaml': CONFIG.replace(right, wrong) })).catch(
    (each) => each,
  );
  expect(error).toMatchObject({ code: 'schema-error', line, file: expect.stringContaining('csvjet.yaml') });
  expect(`${error.message} ${error.hint}`).toMatch(message);
});

test('the published JSON Schema has the keys that are read', () => {
  const schema = JSON.parse(readFileSync(join(ROOT, 'csvjet.schema.json'), 'utf8'));
  const table = schema.definitions.table.properties;
  const sorted = (lists) => lists.map((list) => list.toSorted());
  expect(sorted([...[schema.properties, table, table.dialect.properties].map(Object.keys), table.format.enum])).toEqual(
    sorted([CONFIG_KEYS, TABLE_KEYS, DIALECT_PROPERTIES, INPUT_FORMATS]),
  );
  const fits = new Ajv({ allowUnionTypes: true }).compile(schema);
  expect([CONFIG, CONFIG.replace('together', 'togther')].map((text) => fits(parse(text)))).toEqual([true, false]);
});

test('a folder without a descriptor is checked for structure', async () => {
  const bad = 'a,b\n1\n';
  const root = repository({
    'x/y/a.TSV': 'a\tb\n1\t2\n',
    'b.csv': bad,
    '.git/c.csv': bad,
    'node_modules/d.csv': bad,
    'package.json': {},
    'README.md': '# Data',
  });
  symlinkSync('..', join(root, 'x/loop'));
  expect(await check(root)).toEqual({ 'b.csv': ['missing-cell 2:2'], 'x/y/a.TSV': [] });
  await expect(check(repository({ 'README.md': '' }))).rejects.toThrow(/no table/);
});

const RESOURCE = { name: 'd', path: 'd.csv', schema: { fields: [{ name: 'n', type: 'integer' }] } };

test.each([
  ['datapackage.json', { resources: [RESOURCE] }, '.'],
  ['datapackage.json', { resources: [RESOURCE] }],
  ['mine.json', { resources: [RESOURCE] }],
  ['mine.yaml', `resources:\n  - ${JSON.stringify(RESOURCE)}\n`],
  ['d.resource.json', RESOURCE],
])('%s is checked as a package', async (name, content, argument = name) => {
  expect(await check(repository({ [name]: content, 'd.csv': 'n\nx\n' }), [argument])).toEqual({
    'd.csv': ['type-error 2:1'],
  });
});

test('a URL needs a local copy, which the configuration names', async () => {
  const at = (schema, files) =>
    check(
      repository({
        'datapackage.json': { resources: [{ ...RESOURCE, schema }] },
        'd.csv': 'n\nx\n',
        'copy/s.json': RESOURCE.schema,
        ...files,
      }),
    );
  const url = 'https://example.org/v1/s.json';
  await expect(at(url)).rejects.toMatchObject({ hint: expect.stringContaining('urls') });
  for (const urls of [{ [url]: 'copy/s.json' }, { 'https://example.org/v1/': 'copy' }]) {
    expect(await at(url, { 'csvjet.json': { urls } })).toEqual({ 'd.csv': ['type-error 2:1'] });
    await expect(at('https://example.org/v1/../copy/s.json', { 'csvjet.json': { urls } })).rejects.toThrow(/is a URL/);
  }
});
