import { expect, test } from 'vitest';
import { cellValue } from '../../../src/formats/markdown/cells.js';
import { convertTable } from '../../support/tables.js';

const convert = (content, options, setting) => convertTable(content, { from: 'markdown', ...options }, setting);

async function escapeCell(value) {
  const { text } = await convertTable(JSON.stringify({ value }), { from: 'json', to: 'markdown', omitHeader: true });
  return text.slice(2, -3);
}

test.each(['snake_case_name', '$5', 'mass [kg]', 'R&D', 'a < b > c', '2 * 3', '~80%', '#1', '-1.5', 'ann@example.com'])(
  '%s is written as it is',
  async (value) => expect(await escapeCell(value)).toBe(value),
);

test.each([
  ['a|b\\', 'a\\|b\\\\'],
  [' a\r\nb\t', '&#32;a&#13;<br>b&#9;'],
  ['<br><img src=x>', '&lt;br>&lt;img src=x>'],
  ['&amp;', '&amp;amp;'],
  ['*a* __b__ `c` ~~d~~', '\\*a\\* \\_\\_b\\_\\_ \\`c\\` \\~\\~d\\~\\~'],
  ['![a](b)', '!\\[a](b)'],
  ['https://www.example.com', 'https\\://www\\.example.com'],
])('%j stays text', async (value, written) => expect(await escapeCell(value)).toBe(written));

test.each([
  ['**bold** [a](b)', '**bold** [a](b)'],
  ['C:\\dir', 'C:\\dir'],
  ['`a\\|b \\* <br>`', '`a|b \\* <br>`'],
  ['a<BR />b &eacute;&#xE9; &nope; &#xD800;', 'a\nb éé &nope; &#xD800;'],
])('%j is read', (written, value) => expect(cellValue(written)).toBe(value));

const DOCUMENT = [
  '# Sizes',
  '```',
  '| in | code |\n|-|-|\n|1|2|\n|1|2|\n|1|2|',
  '```',
  'a | b\n:-- | --:\n1 | 2',
  '## Prices',
  '> | item | price |\n> |---|---|\n> | tea | 3 |\n> | jam |',
  '',
  'text | more',
].join('\r\n');

test('the largest table is read, and none from a code fence', async () => {
  for (const chunkSize of [1, Infinity]) {
    const notices = [
      { code: 'several-tables', line: 13 },
      { code: 'short-row', line: 16 },
    ];
    expect(await convert(DOCUMENT, {}, { chunkSize })).toMatchObject({ text: 'item,price\ntea,3\njam,\n', notices });
  }
});

test.each([1, 'sizes', 'B'])('--table %s', async (table) => {
  expect(await convert(DOCUMENT, { table })).toMatchObject({ text: 'a,b\n1,2\n', notices: [] });
});

const TABLE = '| k | n |\n|-|-|\n|a|1|\n';
const OLD = '| k | n |\n|-|-|\n|old|1|\n|old|2|\n';
const indented = (text, indent) => text.replace(/^(?=.)/gm, indent);

test.each([
  ['a comment', `<!--\n\n${OLD}\n-->\n${TABLE}`],
  ['indented code', `text\n\n${indented(OLD, '    ')}\n${TABLE}`],
  ['code after a tab', `${indented(OLD, '\t')}${TABLE}`],
  ['pre', `<pre>\n\n${OLD}</pre>\n\n${TABLE}`],
  ['a fence in a list item', `- ~~~\n${indented(OLD, '  ')}\n${TABLE}`],
  ['a table in a list item', `1. one\n\n   - two\n\n${indented(TABLE, '     ')}`],
  ['a table in a quote in a list item', `- one\n${indented(TABLE, '  > ')}`],
  ...['- note', '1. note', '* * *', '> note', '# a | b | c', '<!-- |b|2| -->', '<div>', '    code', '[^1]: note'].map(
    (block) => [block, `${TABLE}${block}\n`],
  ),
])('only the table is read: %s', async (_name, document) => {
  expect(await convert(document)).toMatchObject({ text: 'k,n\na,1\n', notices: [] });
});

test('a row that starts a list comes with a notice', async () => {
  const notices = [{ code: 'table-end', line: 4 }];
  expect(await convert('k | n\n- | -\n<b>a</b> | 1\n- | 2\n')).toMatchObject({ text: 'k,n\n<b>a</b>,1\n', notices });
});

test('faults have their place', async () => {
  const start = '|a|b|\n|-|-|\n|1|2|\n';
  expect((await convert(`${start}|3|4|5|`)).error).toMatchObject({ code: 'extra-cell', line: 4, row: 2, field: 3 });
  const bad = Buffer.from(`${start}|\xff|4|`, 'latin1');
  expect(await convert(bad, { encoding: 'utf-8' })).toMatchObject({ text: 'a,b\n1,2\n', error: { line: 4 } });
  expect((await convert(`${start}|3|a long cell|`, { maxRecordSize: 9 })).error).toMatchObject({ line: 4 });
  expect((await convert('only text')).error.code).toBe('source-error');
});

test('a row with too many cells can be rejected', async () => {
  const rejects = [];
  const { text } = await convert('|a|\n|-|\n|1|2|\n|3|\n', {}, { reject: (raw) => rejects.push(String(raw)) });
  expect([text, rejects]).toEqual(['a\n3\n', ['|1|2|\n']]);
});
