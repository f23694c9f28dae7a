import { lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { csvjet, folder, shell } from '../support/cli.js';

const contents = (cwd, name) => readFileSync(join(cwd, name), 'utf8');

test('-o may be the input, and its mode and a link to it survive', () => {
  const cwd = folder({ 'f.csv': 'a,b\n1,2\n' });
  expect(
    shell('chmod 640 f.csv; ln -s f.csv link.csv; csvjet select-columns b link.csv -o link.csv', { cwd }).status,
  ).toBe(0);
  expect(contents(cwd, 'f.csv')).toBe('b\n2\n');
  expect(statSync(join(cwd, 'f.csv')).mode & 0o777).toBe(0o640);
  expect(lstatSync(join(cwd, 'link.csv')).isSymbolicLink()).toBe(true);
});

test.each([[[]], [['--append']]])('a failed run with %j leaves the file as it was, and nothing else', (flags) => {
  const cwd = folder({ 'f.csv': 'a,b\n0,0\n' });
  const input = `a,b\n${'1,2\n'.repeat(100_000)}1,2,3\n`;
  expect(csvjet(['convert', '-o', 'f.csv', ...flags], { cwd, input }).status).toBe(1);
  expect([contents(cwd, 'f.csv'), readdirSync(cwd)]).toEqual(['a,b\n0,0\n', ['f.csv']]);
});

test('a FIFO and /dev/stdout are written directly', () => {
  const cwd = folder({ 'f.csv': 'a\n1\n', log: 'old\n' });
  const { out } = shell('mkfifo p; csvjet convert f.csv -o p & cat p; csvjet convert f.csv -o /dev/stdout >>log', {
    cwd,
  });
  expect([out, contents(cwd, 'log')]).toEqual(['a\n1\n', 'old\na\n1\n']);
});

test.each([
  ['its dialect and order', 'f.csv', '\ufeffb;a\r\n2;1', '\ufeffb;a\r\n2;1\r\n"x;y";3\r\n'],
  [
    'its encoding',
    'f.csv',
    Buffer.from('\ufeffa\tb\n1\t2\n', 'utf16le'),
    Buffer.from('\ufeffa\tb\n1\t2\n3\tx;y\n', 'utf16le'),
  ],
  ['JSON Lines', 'f.jsonl', '{"a":1}', '{"a":1}\n{"a":3,"b":"x;y"}\n'],
  ['an empty file', 'f.csv', '', 'a,b\n3,x;y\n'],
])('--append follows %s', (_, name, before, after) => {
  const cwd = folder({ [name]: before });
  expect(csvjet(['convert', '--append', '-o', name], { cwd, input: 'a,b\n3,x;y\n' })).toMatchObject({
    status: 0,
    err: '',
  });
  expect(readFileSync(join(cwd, name))).toEqual(Buffer.from(after));
});

test('--append refuses a column that the file lacks, and can add a file to itself', () => {
  const cwd = folder({ 'f.csv': 'a\n1\n' });
  expect(csvjet(['convert', '--append', '-o', 'f.csv'], { cwd, input: 'a,z\n2,3\n' }).status).toBe(2);
  csvjet(['convert', 'f.csv', '--append', '-o', 'f.csv'], { cwd });
  expect(contents(cwd, 'f.csv')).toBe('a\n1\n1\n');
});

test('--rejects gets raw rows, and never replaces an input', () => {
  const cwd = folder({ 'f.csv': 'a,b\r\n1,2\r\n"3",4,5\r\n' });
  expect(csvjet(['convert', 'f.csv', '--rejects', 'f.csv'], { cwd }).status).toBe(2);
  expect(csvjet(['convert', 'f.csv', '--rejects', 'bad'], { cwd }).err).toMatch(/^f.csv:3: notice: left out a bad row/);
  expect(contents(cwd, 'bad')).toBe('"3",4,5\r\n');
});

test('--excel writes a mark and CRLF, and says what it escaped', () => {
  const { out, err } = csvjet(['convert', '--excel'], { input: 'f,n\n=A1,-5\n' });
  expect(out).toBe("\ufefff,n\r\n'=A1,-5\r\n");
  expect(err).toMatch(/^stdin:2: notice: .*"=A1"/);
});
