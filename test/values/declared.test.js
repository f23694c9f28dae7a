import { expect, test } from 'vitest';
import { convertTable } from '../support/tables.js';

const run = (content, options, setting) => convertTable(content, { to: 'jsonl', ...options }, setting);
const integer = { types: [['n', 'integer']] };
const faulty = 'k,n\na,1\n"b", x\nc,03\n';

test.each([
  ['date:%d/%m/%Y', '01/02/2024', '"2024-02-01"'],
  ['datetime:%d.%m.%Y %H:%M', '01.02.2024 10:30', '"2024-02-01T10:30:00"'],
  ['integer', '007', '7'],
  ['integer', '9007199254740993', '9007199254740993'],
  ['number', '+1.50', '1.50'],
  ['number', '', 'null'],
  ['boolean', '1', 'true'],
  ['array', '[1, 2]', '[1,2]'],
  ['string', '12', '"12"'],
  ['string', '', '""'],
])('%s makes %j into %s', async (type, cell, value) => {
  const { text } = await run(`v,n\n"${cell}",5\n`, { types: [['v', type]] });
  expect(text).toBe(`{"v":${value},"n":5}\n`);
});

test('delimited output converts declared columns and keeps the text of others', async () => {
  const options = { to: 'csv', types: [['d', 'date:%d.%m.%Y']], decimalChar: ',', nulls: ['-'] };
  expect((await run('d;p;b\n01.02.2024;1,5;TRUE\n-;-;x\n', options)).text).toBe('d,p,b\n2024-02-01,"1,5",TRUE\n,,x\n');
});

test('declared columns outlast --no-infer, and the others still count as numbers for quoting', async () => {
  expect((await run('n,m\n1,2\n', { ...integer, infer: false })).text).toBe('{"n":1,"m":"2"}\n');
  const { text } = await run('n,m,t\n1,2,x\n', { ...integer, to: 'csv', quoteStyle: 'nonnumeric' });
  expect(text).toBe('"n","m","t"\n1,2,"x"\n');
});

test('a misfit is an error with its place, after the rows before it', async () => {
  const { text, error } = await run(faulty, { ...integer, columns: 'n' });
  expect(text).toBe('{"n":1}\n');
  expect(error).toMatchObject({ code: 'type-error', line: 3, field: 2, row: 2 });
});

test('a misfit outside the chosen rows and columns is no error', async () => {
  expect((await run(faulty, { ...integer, columns: 'k' })).error).toBeUndefined();
  expect((await run(faulty, { ...integer, limit: 1 })).error).toBeUndefined();
});

test('a row with a misfit can be rejected', async () => {
  const rejects = [];
  const { text, notices } = await run(faulty, integer, { reject: (raw) => rejects.push(Buffer.from(raw).toString()) });
  expect(text).toBe('{"k":"a","n":1}\n{"k":"c","n":3}\n');
  expect(rejects).toEqual(['"b", x\n']);
  expect(notices).toMatchObject([{ code: 'skipped-misfit', line: 3, count: 1 }]);
});

test('repair keeps a misfit as text', async () => {
  const { text, notices } = await run(faulty, { ...integer, onError: 'repair', columns: 'n' });
  expect(text).toBe('{"n":1}\n{"n":" x"}\n{"n":3}\n');
  expect(notices).toMatchObject([{ code: 'kept-misfit', line: 3 }]);
});

test('the format any does not guess day and month', async () => {
  const { text, error } = await run('d,k\n25/02/2024,a\n01/02/2024,b\n', { types: [['d', 'date:any']] });
  expect(text).toBe('{"d":"2024-02-25","k":"a"}\n');
  expect(error).toMatchObject({ code: 'type-error', line: 3 });
});

const schema = {
  fields: [
    { name: 'p', type: 'number', decimalChar: ',' },
    { name: 'ok', type: 'boolean', trueValues: ['y'] },
  ],
  missingValues: ['', '?'],
};

test('a schema goes by name, or by position without a header, and --type overrides it', async () => {
  expect((await run('ok;p\ny;1,250\n?;?\n', { schema })).text).toBe('{"ok":true,"p":1.250}\n{"ok":null,"p":null}\n');
  const headerless = { schema, header: false, delimiter: ';', arrays: true };
  expect((await run('1,250;y\n', headerless)).text).toBe('[1.250,true]\n');
  expect((await run('1,250;y\n', { ...headerless, types: [['2', 'string']] })).text).toBe('[1.250,"y"]\n');
});

test.each([
  [{ types: [['n', 'interger']] }, 'usage'],
  [{ types: [['n', 'date:YYYY']] }, 'usage'],
  [{ decimalChar: '5' }, 'usage'],
  [{ types: [['m', 'integer']] }, 'unknown-column'],
  [{ schema }, 'unknown-column'],
])('%j is refused', async (options, code) => {
  expect(await run('k,n\na,1\n', options)).toMatchObject({ text: '', error: { code } });
});
