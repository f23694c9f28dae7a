import { join } from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { badRowFlags, inputGroups } from '../../commands/flags/groups.js';
import { Events } from '../../src/base/events.js';
import { flagsReport, safeWord } from '../../src/sniff/reports/flags.js';
import { loadDialectFile, savedOptions } from '../../src/sniff/saved-dialect.js';
import { sniffInput } from '../../src/sniff/sniff.js';
import { dialectOptions } from '../../src/values/schema/table-dialect.js';
import { csvjet, folder, shell } from '../support/cli.js';
import { check } from '../support/property.js';
import { memoryInput, readTable } from '../support/tables.js';

const SAVED = join(import.meta.dirname, 'fixtures/report-0.1.sniff');
const FLAGS = [...inputGroups, badRowFlags].flatMap(({ flags }) => flags);

const sniff = (content, options = {}) => sniffInput(memoryInput(content), options, new Events());
const shellWords = (line) => shell(`printf '%s\\0' ${line}`).out.split('\0').slice(0, -1);

/** The options that a command line stands for, once a shell has split it. */
function parseFlags(line) {
  const words = shellWords(line);
  const options = {};
  while (words.length > 0) {
    const name = words.shift();
    const flag = FLAGS.find(({ syntax }) => syntax.split(' ').includes(name));
    Object.assign(options, flag.apply(flag.syntax.includes('<') ? words.shift() : undefined, options));
  }
  return options;
}

async function tableOf(content, options) {
  const { header, rows, error } = await readTable(content, options);
  return { header, rows, error: error?.message };
}

async function expectPinned(content, options = {}) {
  const plain = await tableOf(content, options);
  const result = await sniff(content, options);
  expect(await tableOf(content, savedOptions(result))).toEqual(plain);
  expect(await tableOf(content, parseFlags(flagsReport(result, false)))).toEqual(plain);
}

// The fixture is a stored file of release 0.1. Add fixtures for later releases, and never change this one.
test('a report saved by release 0.1 still opens', async () => {
  const content = iconv.encode("a;b\r\nc;d\r\n2030; 2031\r\n# note\r\n'\\'ř;'; 1,5\r\n", 'windows-1250');
  const table = await tableOf(content, loadDialectFile(SAVED));
  expect(table).toEqual({ header: ['2030', '2031'], rows: [["'ř;", '1,5']] });
});

test('the saved report and the flags both give the table that a plain read gives', () => {
  const cell = fc.constantFrom('1', '2.5', 'né', 'two words', '', '"a,b;c"', "'x'", '"say \\"hi\\""', '#1', '3" pipe');
  const file = fc.record({
    top: fc.constantFrom('', '', 'sep=,\n', 'Report\n\n', '# made today\n', '```csv\n', '\n\n'),
    header: fc.constantFrom([], [['id', 'name', 'note']], [['id', 'name', '']]),
    rows: fc.array(fc.tuple(cell, cell, cell), { minLength: 1, maxLength: 6 }),
    delimiter: fc.constantFrom(',', ';', '\t', '|', ', '),
    newline: fc.constantFrom('\n', '\r\n', '\r'),
    encoding: fc.constantFrom('utf-8', 'utf-16', 'windows-1252'),
  });
  return check(
    fc.asyncProperty(file, async ({ top, header, rows, delimiter, newline, encoding }) => {
      const lines = [...header, ...rows].map((row) => `${row.join(delimiter)}\n`).join('');
      const text = top.replace(',', delimiter[0]) + lines + (top.startsWith('`') ? '```\n' : '');
      const content = iconv.encode(text.replaceAll('\n', newline), encoding);
      fc.pre((await tableOf(content, {})).header !== undefined);
      await expectPinned(content);
    }),
    50,
  );
});

test.each([
  ['"a,b\n1,2\n', { quote: false }],
  ['1,2\n3,4\n', { header: false }],
  ['a,b\nc,d\n1,2\n', { headerRows: 2 }],
  ['a,b\n1,x\ry\n', { newline: '\n' }],
  ['atabb**1tab2**', { delimiter: 'tab', newline: '**' }],
  ['a\\tb\n1\\t2\n', { delimiter: '\\t' }],
  ['a\0b\n1\x002\n', { delimiter: '\0' }],
  ['{"a":1}\n{"a":2}\n', {}],
])('%j read with %j is pinned too', (content, options) => expectPinned(content, options));

test('UTF-8 is not pinned while the end of the input is unseen', () => {
  const report = { dialect: null, encoding: 'utf-8' };
  expect(savedOptions({ ...report, rowsExact: false })).toEqual({});
  expect(savedOptions({ ...report, rowsExact: true })).toEqual({ encoding: 'utf-8' });
});

test('any text is one word for a shell, and is shown without controls', () => {
  const unit = fc.constantFrom(...'a7 \'"\\$`!*~#;=\n\t\x1b\x85\u202eé😀');
  const texts = fc.sample(fc.string({ unit }), { seed: 1, numRuns: 300 });
  const line = texts.map(safeWord).join(' ');
  expect(shellWords(line)).toEqual(texts);
  expect(line).not.toMatch(/[\0-\x1f\x85\u202e]/);
});

test.each([
  [{}, {}],
  [{ delimiter: ';', lineTerminator: '\r\n', csvddfVersion: 1.2, 'x-owner': 1 }, { delimiter: ';' }],
  [
    { header: false, lineTerminator: ';', quoteChar: "'", doubleQuote: true },
    { header: false, newline: ';', quote: "'", escape: "'" },
  ],
  [
    { headerRows: [3, 4], commentRows: [1] },
    { skipLines: 2, headerRows: 2 },
  ],
  [
    { commentRows: [2, 1], commentChar: '//' },
    { skipLines: 2, comment: '//' },
  ],
  [
    { csv: { delimiter: '|' }, nullSequence: 'NA' },
    { delimiter: '|', nulls: ['', 'NA'] },
  ],
  [
    { sheetNumber: 2, property: 'rows', table: 'ignored' },
    { sheet: 2, jsonPath: 'rows' },
  ],
  [
    { dialect: { header: false }, skipLines: 1 },
    { header: false, skipLines: 1 },
  ],
  [
    { headerRows: [1, 3], headerJoin: '-', commentRows: [9] },
    { skipLines: 0, headerRows: 2, headerJoin: '-', commentRows: [2, 9] },
  ],
  [{ itemKeys: ['b', 'a'] }, { columns: ['b', 'a'] }],
])('takes the descriptor %j', (descriptor, options) => {
  expect(savedOptions(descriptor)).toEqual(options);
});

test.each([
  [[], /object/],
  [{ header: 'no' }, /header must be true or false/],
  [{ header: true, delimeter: ';' }, /delimeter/],
  [{ fields: [] }, /not a Table Dialect/],
  [{ itemKeys: 'a' }, /itemKeys/],
])('refuses the descriptor %j', (descriptor, message) => {
  expect(() => dialectOptions(descriptor)).toThrow(message);
});

test('options given beside the file override it', async () => {
  const path = join(folder({ 'd.json': '{"doubleQuote":true,"headerRows":[1,2]}' }), 'd.json');
  expect(loadDialectFile(path, { quote: "'", header: false })).toEqual({ quote: '"', skipLines: 0 });
});

test('a bad dialect file is named', () => {
  const cwd = folder({ 'd.json': '{"file":"a"}\n{"file":"b"}\n' });
  const { status, err } = csvjet(['convert', '--dialect', 'd.json'], { cwd });
  expect([status, err]).toEqual([2, expect.stringMatching(/^d\.json: error: .*several inputs/)]);
});
