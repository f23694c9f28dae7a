import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { text as textOf } from 'node:stream/consumers';
import { convert, openIndexed, openReader, parse, read, sniff, validate, validatePackage } from 'csvjet';
import { expect, test } from 'vitest';
import { csvjet, folder } from '../support/cli.js';
import { newFile, numberedRows, PETS } from './support.js';

test('convert writes what the command writes', async () => {
  const [input, output] = [newFile(PETS), newFile(undefined, 'out.jsonl')];
  await convert(input, output, { columns: '!sound', rename: { kind: 'pet' }, types: { legs: 'string' } });
  const flags = ['-t', 'jsonl', '-c', '!sound', '--rename', 'kind=pet', '--type', 'legs=string'];
  expect(readFileSync(output.path, 'utf8')).toBe(csvjet(['convert', input.path, ...flags]).out);
  expect(readFileSync(output.path, 'utf8')).toContain('{"pet":"dog","legs":"4"}');
});

test('convert takes streams, and destroys its destination after a fault', async () => {
  const [good, bad] = [new PassThrough(), new PassThrough()];
  await convert({ text: '[{"a":1,"b":2}]' }, good, { outDelimiter: '|' });
  expect(await textOf(good)).toBe('a|b\n1|2\n');
  await expect(convert({ text: 'a,b\n"1' }, bad)).rejects.toMatchObject({ code: 'unclosed-quote' });
  expect(bad.destroyed).toBe(true);
});

test('convert gives the same on several threads, with callbacks among its options', async () => {
  const content = numberedRows(100_000)
    .padEnd(43e6, 'x,a line of text\n')
    .replace(/[^\n]*$/, '');
  const [input, output] = [newFile(content), newFile()];
  const started = once(process, 'worker');
  await convert(input, output, { threads: 2, onNotice() {}, onReject() {}, signal: new AbortController().signal });
  await started;
  expect(readFileSync(output.path, 'utf8') === content).toBe(true);
});

test('sniff gives what the command prints', async () => {
  const file = newFile('id;day\r\n1;31.01.2024\r\n');
  const result = await sniff(file);
  expect(result).toEqual(JSON.parse(csvjet(['sniff', file.path]).out));
  expect(result).toMatchObject({ dialect: { delimiter: ';' }, rows: 1 });
  expect(await sniff({ text: '[{"a":1}]' })).toMatchObject({ file: 'input', format: 'json' });
});

test('validate reports faults, and throws only for what is not the fault of the data', async () => {
  const schema = { fields: [{ name: 'qty', type: 'integer' }, { name: 'unit' }] };
  const report = await validate([{ text: 'qty,unit\n1,kg\nx,kg\n' }, { text: 'qty,unit\n2,m\n' }], { schema });
  expect(report).toMatchObject({
    valid: false,
    files: [{ errors: [{ code: 'type-error', line: 3, row: 2, column: 1, value: 'x' }] }, { valid: true }],
  });
  await expect(validate(newFile())).rejects.toMatchObject({ code: 'io-error' });
});

test('validatePackage gives what the command prints, keys across tables included', async () => {
  const fields = [{ name: 'id', type: 'integer' }];
  const foreignKeys = [{ fields: 'id', reference: { resource: 'owners', fields: 'id' } }];
  const resources = [
    { name: 'owners', path: 'owners.csv', schema: { fields } },
    { name: 'pets', path: 'pets.csv', schema: { fields, foreignKeys } },
  ];
  const files = {
    'datapackage.json': JSON.stringify({ resources }),
    'owners.csv': 'id\n1\n',
    'pets.csv': 'id\n1\n2\n3\n',
  };
  const path = folder(files);
  const report = await validatePackage({ path }, { maxErrors: 1 });
  expect(report.files).toMatchObject([{ valid: true }, { errorCount: 2, errors: [{ code: 'foreign-key', line: 3 }] }]);
  expect(report).toEqual(JSON.parse(csvjet(['validate', '--package', path, '--max-errors=1', '--report=json']).out));
  await expect(validatePackage(path)).rejects.toMatchObject({ code: 'usage' });
});

const MISLEADING = 'a,b;c\n1,2;3\n';
const headerBy = {
  parse: (options) => parse(MISLEADING, options).header,
  read: async (options) => (await read({ text: MISLEADING }, options)).header,
  openReader: (options) => openReader({ text: MISLEADING }, options).then(closedHeader),
  openIndexed: (options) => openIndexed(newFile(MISLEADING), options).then(closedHeader),
  sniff: async (options) => (await sniff({ text: MISLEADING }, options)).fields.map(({ name }) => name),
  async convert(options) {
    const output = newFile(undefined, 'out.jsonl');
    await convert({ text: MISLEADING }, output, options);
    return Object.keys(JSON.parse(readFileSync(output.path, 'utf8')));
  },
};

async function closedHeader(opened) {
  await opened.close();
  return opened.header;
}

test.each(Object.entries(headerBy))('%s takes a saved dialect, which other options override', async (_, header) => {
  const report = await sniff({ text: 'x,y\n1,2\n' });
  expect(await header({ dialect: report })).toEqual(['a', 'b;c']);
  expect(await header({ dialect: report, delimiter: ';' })).toEqual(['a,b', 'c']);
  expect(await header({ dialect: newFile('{"delimiter":";"}').path, delimiter: undefined })).toEqual(['a,b', 'c']);
});

test('a saved dialect picks the table that was sniffed, and is refused where its format cannot be read', async () => {
  const page = { text: '<table><tr><th>a<tr><td>1</table><table><tr><th>b<tr><td>2<tr><td>3</table>' };
  const dialect = await sniff(page, { table: 0 });
  expect((await read(page, { dialect })).header).toEqual(['a']);
  expect(() => parse(page.text, { dialect })).toThrow(/format, for parse, must be "csv" or "tsv", not "html"/);
  expect(() => parse('a', { dialect: { delimeter: ';' } })).toThrow(/no property "delimeter"/);
});

test.each([
  ['Table Schema', { fields: [{ name: 'n', type: 'integer' }, { name: 'm' }] }],
  ['JSON Schema', { type: 'object', properties: { n: { type: 'integer' } } }],
])("with a %s, validate takes a dialect's nullSequence for a missing value", async (_, schema) => {
  const source = { text: 'n;m\nNULL;1\n' };
  expect((await validate(source, { schema })).valid).toBe(false);
  expect((await validate(source, { schema, dialect: { nullSequence: 'NULL' } })).valid).toBe(true);
});
