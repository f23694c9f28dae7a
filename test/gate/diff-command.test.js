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
  ['old.csv new.csv --report html=a.html -o b.html', /both name a file/],
  ['old.csv new.csv --report html=new.csv', /would replace the input/],
  ['old.csv new.csv id', /: csvjet diff old.csv new.csv --key id\n$/],
  ['old.csv new.csv --on id', /: csvjet diff --key id old.csv new.csv\n$/],
  ['old.csv new.csv old.csv', /two tables at a time\n$/],
  ['old.csv none.csv', /no such file or folder\n$/],
])('diff %s exits with 2', (words, message) => {
  const cwd = folder(FILES);
  expect(diff(cwd, words)).toMatchObject({ status: 2, err: expect.stringMatching(message) });
  expect(readFileSync(join(cwd, 'new.csv'), 'utf8')).toBe(FILES['new.csv']);
});

test('the page gives the rows of a spreadsheet, and lines where it cannot know those', () => {
  const old = 'sep=;\nid;v\n1;"two\nlines"\n2;b\n3;c\n';
  const cwd = folder({ 'old.csv': old, 'new.csv': 'id,v\n1,"two\nlines"\n3,d\n' });
  const places = (first, input) =>
    Array.from(
      csvjet(['diff', first, 'new.csv', '--key', 'id', '--report', 'html'], { cwd, input }).out.matchAll(
        /<th data-label="(\w+)">(\d+)/g,
      ),
      ([, label, number]) => `${label} ${number}`,
    );
  expect(places('old.csv')).toEqual(['Row 3', 'Row 3']);
  expect(places('-', old)).toEqual(['Row 3', 'Line 5']);
});

test('a report has the labels for names, and shows what tells two accents apart', () => {
  const cwd = folder({ a: 'id,v\n1,Zu\u0308rich\n', b: 'id,v\n1,Z\u00fcrich\n' });
  const { out } = diff(cwd, 'a b --key id --report text --label May --label June');
  expect(out).toMatch(/v: Zu‹U\+0308›rich → Z\u00fcrich\n.*From May to June: /s);
});

test('--report FORMAT=FILE saves the report, as it does in validate', () => {
  const cwd = folder(FILES);
  expect(diff(cwd, 'old.csv new.csv --report md=d.md')).toMatchObject({ status: 1, out: '' });
  expect(readFileSync(join(cwd, 'd.md'), 'utf8')).toMatch(/^## csvjet diff: the tables differ/);
});
