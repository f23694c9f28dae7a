import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { csvjet, folder } from '../support/cli.js';

const FILES = { 'old.csv': 'id,v\n1,a\n2,b\n', 'new.csv': 'id,v\n1,a\n2,c\n' };
const diff = (cwd, words) => csvjet(['diff', ...words.split(' ')], { cwd });

test.each(['csv', 'xlsx', 'parquet', 'jsonl.gz'])('the differences go to a .%s file', (extension) => {
  const cwd = folder(FILES);
  expect(diff(cwd, `old.csv new.csv --key id -o d.${extension}`)).toMatchObject({ status: 1, out: '', err: '' });
  expect(csvjet(['convert', `d.${extension}`], { cwd }).out).toBe('change,id,v\nbefore,2,b\nafter,2,c\n');
});

test.each([
  ['old.csv new.csv -o new.csv', /would replace the input new.csv/],
  ['old.csv new.csv --report text -o d.xlsx', /promises another format/],
  ['old.csv new.csv id', /: csvjet diff old.csv new.csv --key id\n$/],
  ['old.csv new.csv --on id', /: csvjet diff --key id old.csv new.csv\n$/],
  ['old.csv new.csv old.csv', /two tables at a time\n$/],
  ['old.csv none.csv', /no such file or folder\n$/],
])('diff %s exits with 2', (words, message) => {
  const cwd = folder(FILES);
  expect(diff(cwd, words)).toMatchObject({ status: 2, err: expect.stringMatching(message) });
  expect(readFileSync(join(cwd, 'new.csv'), 'utf8')).toBe(FILES['new.csv']);
});
