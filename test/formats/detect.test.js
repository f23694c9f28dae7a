import { createHash } from 'node:crypto';
import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { Events } from '../../src/base/events.js';
import { detectFormat } from '../../src/engine/input/detect-format.js';
import { openInput } from '../../src/engine/input/open-input.js';
import { memoryInput, readTable } from '../support/tables.js';

const raw = (text) => Buffer.from(text, 'latin1');
const zip = (name) => Buffer.from(zipSync({ [name]: raw('\x9c\x01') }));

async function detect(content, { name = 'stdin', chunkSize, options = {}, expectsJson } = {}) {
  const events = new Events();
  return detectFormat(await openInput(memoryInput(content, { name, chunkSize }), events), { ...options, expectsJson });
}

const TEXTS = {
  json: [
    '[{"a":1},{"a":2}]\n',
    '[\n  {"a": 1}\n]',
    '\n {\n "rows": []\n}',
    '[]\n',
    '[[1,2],[3,4]]',
    '[1, 2, null]',
    '[{"a":1,',
    `[${'true,'.repeat(5000)}1]`,
    `{"a":"${'x'.repeat(20000)}"}`,
  ],
  jsonl: ['{"a":1}\n{"a":2}\n', '{"a":"}"}\n', '["a","b"]\n[1,2]\n', '[1,2]\r\n[3,4]', '{}\n{"a":1}', '{"a":1}{"a":2}'],
  html: [
    '<!DOCTYPE html>\n<title>x</title>',
    '<table><tr><td>a,b</table>',
    '<?xml version="1.0"?>\n<!-- saved -->\n<html xmlns="x">\n<body>',
    '<div>\n<table>\n<tr><td>1',
  ],
  markdown: [
    '| a | b |\n|---|--:|\n| 1 | 2 |\n',
    'a | b\n--- | ---\n1 | 2\n',
    '| a |\n| - |\n',
    '# Prices\n\nAs of today, these:\n\n| a | b\\|c |\n| :-- | --- |\n',
  ],
  csv: [
    '',
    'a,b\n1,2\n',
    '[id],name\n1,x\n',
    '[1],[2]\n[3],[4]\n',
    '[1]\t[2]\n',
    '[1]\nx\n',
    '[,b\n1,2\n',
    '[2024-01-01 10:00]\n[2024-01-01 11:00]\n',
    '{guid};n\n{4F2A};1\n',
    '{"a":1}\tx\n',
    '<5,5-10\n1,2\n',
    '<table>,<tr>\n1,2\n',
    '<html>\nx\n',
    '<b>name</b>,n\n<i>x</i>,1\n',
    '|a|b|\n|1|2|\n',
    'a|b\n-|-\n1|2\n',
    'id,text\n1,"See:\n\n| a | b |\n|---|---|\n"\n',
    '```csv\na,b\n1,2\n```\n',
    'PAR1,PAR2\n1,2\n',
    'BM,GIF89a\n1,2\n',
    'a,b\n1,\0\n2,\0\n',
    'a\x01b\x02c\n1\x012\x023\n',
  ],
};

test.each(Object.entries(TEXTS))('knows %s in any Unicode encoding and chunk size', async (format, texts) => {
  for (const text of texts) {
    expect(await detect(text, { chunkSize: 1 }), text).toBe(format);
    for (const encoding of ['utf-8', 'utf-16le', 'utf-16be', 'utf-32be']) {
      expect(await detect(iconv.encode(text, encoding, { addBOM: true })), `${encoding} ${text}`).toBe(format);
    }
  }
});

test.each([
  ['data.csv', '[{"a":1}]', 'json'],
  ['data.csv', '[1]\n[2]\n', 'csv'],
  ['export.xls', '<table><tr><td>1', 'html'],
  ['export.xlsx', 'a;b\n1;2\n', 'csv'],
  ['broken.xlsx', 'oops', 'xlsx'],
  ['DATA.TSV.gz', 'a\n', 'tsv'],
  ['one.json', '{"a":1}\n', 'json'],
  ['notes.md', '<p>\n\n| a |\n|---|\n', 'markdown'],
  ['book', zip('[Content_Types].xml'), 'xlsx'],
  ['data.csv', raw('PAR1\x15\x04\x15\x80'), 'parquet'],
])('weighs content against the name %s', async (name, content, format) => {
  expect(await detect(content, { name })).toBe(format);
});

test.each([
  [raw('\x89PNG\r\n\x1a\n\0\0\0\rIHDR'), /PNG image/],
  [raw('\xff\xd8\xff\xe0\0\x10JFIF\0'), /JPEG/],
  [raw('%PDF-1.7\n1 0 obj\n'), /PDF/],
  [zip('word/document.xml'), /Word/],
  [Buffer.alloc(1000), /binary/],
  [Buffer.concat([...'abcdefgh'].map((seed) => createHash('sha512').update(seed).digest())), /binary/],
  ['<?xml version="1.0"?>\n<Workbook><Table><Row>', /XML/],
])('refuses what is no table (%#)', async (content, message) => {
  await expect(detect(content)).rejects.toMatchObject({
    code: 'source-error',
    message: expect.stringMatching(message),
  });
});

test('--strict takes any text for CSV, unless its name says otherwise', async () => {
  const options = { strict: true };
  for (const text of ['[1]\n[2]\n', '| a |\n|---|\n', '%PDF-1.7\n', '\0\0\0\0']) {
    expect(await detect(text, { options })).toBe('csv');
  }
  expect(await detect('[]', { options, name: 'a.json' })).toBe('json');
  expect(await detect('{"a":1}\n{"a":2}\n', { options, expectsJson: true })).toBe('jsonl');
});

test('a command that expects JSON sends doubtful input to the JSON reader', async () => {
  for (const text of ["{'a': 1, 'b': 2}", 'Not found', '[id],x']) {
    expect(await detect(text, { expectsJson: true })).toBe('json');
  }
  expect(await detect('a,b\n1,2\n', { expectsJson: true })).toBe('csv');
});

test('a paused pipe is judged on one line of JSON', async () => {
  const { source } = memoryInput('{"a":1}\n');
  const read = (into) => source.read(into) || new Promise(() => {});
  const [options, events] = [{}, new Events()];
  const input = await openInput({ name: 'stdin', live: true, source: { read, close() {} } }, events);
  expect(await detectFormat(input, options)).toBe('jsonl');
});

test.each([
  ['<rows>\n<row><n>1</n></row>\n</rows>\n', true],
  ['-- a dump\n\nCREATE TABLE t (a int);\n', true],
  ['- name: Ann\n  qty: 1\n', true],
  ['<p><b>one</b></p>\n<p><b>two</b></p>\n', false],
  ['-- notes\n-1\n', false],
])('whether %j is said to be in another format', async (content, isForeign) => {
  const { notices } = await readTable(content);
  expect(notices.some(({ code }) => code === 'foreign-text')).toBe(isForeign);
});

test.each(['<html> tag,uses\n<body>,4\n<p>,9\n', '<table> rows;n\n<tr> rows;4\n<td> cells;9\n'])(
  'a table whose first name starts with a tag is no page: %j',
  async (content) => {
    expect(await detect(content)).toBe('csv');
  },
);
