import { join } from 'node:path';
import { Chalk } from 'chalk';
import { convert } from 'csvjet';
import { DomUtils, parseDocument } from 'htmlparser2';
import { expect, test } from 'vitest';
import { diffHtml } from '../../src/reports/diff-html.js';
import { diffMarkdown } from '../../src/reports/diff-markdown.js';
import { diffText } from '../../src/reports/diff-text.js';
import { htmlReport } from '../../src/validate/reports/html.js';
import { markdownReport } from '../../src/validate/reports/markdown.js';
import { repository, validate, validateIn } from '../validate/support.js';

const joined = (pieces) => [...pieces].join('');

/** The texts of the elements of a page that have a class, or else a tag's name. */
function textsIn(html, name) {
  const fits = (element) => element.name === name || element.attribs.class === name;
  return DomUtils.findAll(fits, parseDocument(html).children).map((element) => DomUtils.textContent(element).trim());
}

const schema = { fields: [{ name: 'id' }, { name: 'n', type: 'integer' }], primaryKey: ['id'] };
const pageOf = (...files) => joined(htmlReport({ valid: false, files }));
const rowNumbers = (html) => Array.from(html.matchAll(/<th data-label="Row">(\d+)/g), ([, number]) => Number(number));

test.each([
  ['line breaks in cells', 'id,n\n"a\nb\r\nc",1\nk,1\nz,x\nk,2\n', 3, 4, 5],
  ['blank lines', 'id,n\n\na,1\n\n\nk,1\nz,x\n\nk,2\n', 6, 7, 9],
  ['a line that names the separator', 'sep=;\nid;n\nk;1\nz;x\nk;2\n', 2, 3, 4],
  ['a title', '# made today\n# by hand\nid,n\nk,1\nz,x\nk,2\n', 4, 5, 6],
  ['JSON', '[\n{"id":"k",\n"n":1},\n{"id":"z","n":"x"},{"id":"k","n":2}]', 1, 2, 3],
])('with %s, the page has the numbers of a spreadsheet', async (_, content, first, wrong, second) => {
  const html = pageOf(await validate(content, { schema, keepsCells: true }, { chunkSize: 5 }));
  expect(rowNumbers(html)).toEqual([second, wrong]);
  expect(textsIn(html, 'note')[0]).toBe(`row ${first} has the same key`);
});

test('and so it has for a workbook, and for a key of another file', async () => {
  const tables = [{ files: ['a.xlsx', 'b.csv'], together: true, schema }];
  const root = repository({ 'b.csv': 'id,n\nk,1\n', 'csvjet.json': { tables } });
  await convert({ text: 'id,n\n"a\nb",1\nk,2\n' }, { path: join(root, 'a.xlsx') });
  const html = joined(htmlReport(await validateIn(root, ['.'], { keepsCells: true })));
  expect(textsIn(html, 'note')).toEqual([expect.stringMatching(/^row 3 of .*a\.xlsx has the same key$/)]);
});

test('the page lists more than the other reports, and says at the top what it leaves out', async () => {
  const file = await validate(`id,n\n${',x\n'.repeat(1500)}`, { schema, keepsCells: true });
  expect(file.errors).toHaveLength(100);
  expect(rowNumbers(pageOf(file))).toHaveLength(2000);
  const html = pageOf(file, file, file);
  expect(rowNumbers(html)).toHaveLength(5000);
  expect(html.slice(0, html.indexOf('<table'))).toContain('lists 5000 of the 9000 errors, and leaves out 4000');
});

test.each([
  ['31/02/2024', 'is a date that does not exist'],
  ['2024-02-01', 'is not a date in the form DD/MM/YYYY'],
])('%s %s', async (cell, complaint) => {
  const fields = [{ name: 'd', type: 'date', format: '%d/%m/%Y' }];
  expect((await validate(`d\n${cell}\n`, { schema: { fields } })).errors[0].message).toBe(
    `"${cell}" in "d" ${complaint}`,
  );
});

test('spaces that are easy to miss show in Markdown too', async () => {
  const fields = [{ name: 'c', constraints: { enum: ['New York'] } }];
  const file = await validate('c\nNew  York\nNew\u00a0York\n"New York "\n', { schema: { fields } });
  expect(joined(markdownReport({ valid: false, files: [file] }))).toMatch(
    /"New␣␣York".*only in spaces.*"New‹no-break space›York".*"New York␣"/s,
  );
});

test('Markdown stays under a mebibyte, and says what it has no room for', () => {
  const errorKinds = Array.from({ length: 60 }, (_, at) => ({ code: 'type-error', field: `名前${at}`, count: 1 }));
  const counts = { errorCount: 60, errorCounts: { 'type-error': 60 }, errorKinds };
  const file = { file: `${'表'.repeat(40)}.csv`, valid: false, rows: 1, ...counts, errors: [], warnings: [] };
  for (const count of [100, 110, 2000]) {
    const text = joined(markdownReport({ valid: false, files: Array(count).fill(file) }));
    expect(Buffer.byteLength(text)).toBeLessThan(2 ** 20);
    expect(text).toMatch(count === 2000 ? /or for \d+ more files/ : /type-error/);
  }
});

const HOSTILE = '<img src=x>|[a](b)\x1b[2J\n::error::';
const LONG = 'the same start '.repeat(30);
const SUMMARY = {
  ...{ old: 'old.csv', new: HOSTILE, same: false, added: 40, removed: 1, changed: 2, unchanged: 5, respelt: 3 },
  ...{ columnsAdded: [HOSTILE], columnsRemoved: ['gone'], renames: [{ from: 'gone', to: HOSTILE }] },
  ...{ columns: ['id', HOSTILE], key: ['id'], changedByColumn: { [HOSTILE]: 2 } },
  examples: [
    { change: 'changed', before: ['1', ''], after: ['1', HOSTILE], oldLine: 2, newLine: 2, changedColumns: [1] },
    { change: 'changed', before: ['2', `${LONG}was`], after: ['2', `${LONG}is`], newLine: 3, changedColumns: [1] },
    { change: 'added', after: ['3', 'a  b'], newLine: 4, changedColumns: [] },
    { change: 'removed', before: ['4', 'x'], oldLine: 5, changedColumns: [] },
  ],
};

test.each([
  ['text', () => diffText(SUMMARY, { paint: new Chalk({ level: 0 }) }), /^\s*::/m],
  ['Markdown', () => diffMarkdown(SUMMARY), /<img|(?<!\\)\[|^\s*::/m],
  ['HTML', () => diffHtml(SUMMARY), /<img/],
])('a diff in %s keeps text as text, shows where values part, and says what it leaves out', (_, render, markup) => {
  const text = joined(render());
  expect(text).not.toMatch(markup);
  expect(text).not.toContain('\x1b');
  expect(text).toMatch(/start was.*start is/);
  for (const part of ['39 of the 40 added rows', '␣␣', 'Probably renamed', '3 cells with the same value'])
    expect(text).toContain(part);
});

test("a diff's page marks the changed cells, and its Markdown fits a comment", () => {
  const html = joined(diffHtml(SUMMARY));
  expect([textsIn(html, 'del')[0], textsIn(html, 'ins')[0]]).toEqual([
    'empty',
    '<img src=x>|[a](b)␛[2J‹line break›::error::',
  ]);
  const columns = Array.from({ length: 200 }, (_, at) => `${'<'.repeat(90)}${at}`);
  const example = { change: 'changed', before: columns, after: columns, changedColumns: [...columns.keys()] };
  const changedByColumn = Object.fromEntries(columns.map((name) => [name, 50]));
  const wide = { ...SUMMARY, columns, changed: 50, changedByColumn, examples: Array(50).fill(example) };
  expect(joined(diffMarkdown(wide)).length).toBeLessThan(65_536);
});
