import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { text as textOf } from 'node:stream/consumers';
import { convert, sniff, validate } from 'csvjet';
import { expect, test } from 'vitest';
import { csvjet } from '../support/cli.js';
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
