import { expect, test } from 'vitest';
import { readTable } from '../../support/tables.js';
import { zip } from '../xlsx/workbooks.js';
import { ods, parts, row, text } from './documents.js';

const read = (bytes) => readTable(bytes, { from: 'ods', header: false });
const cell = (attributes, content = '') => `<table:table-cell ${attributes}>${content}</table:table-cell>`;
const typed = (type, value, style = '') =>
  cell(
    `office:value-type="${type}" office:${/^[db]|^ti/.test(type) ? `${type}-` : ''}value="${value}" table:style-name="${style}"`,
  );
const across = (count) => `table:number-columns-repeated="${count}"`;
const down = (count) => `table:number-rows-repeated="${count}"`;

const DATA_STYLES = {
  zip: [
    'number',
    '<number:number number:min-integer-digits="9"><number:embedded-text number:position="4">-</number:embedded-text></number:number>',
  ],
  stamp: [
    'date',
    '<number:year/><number:text>h</number:text><number:hours/><number:seconds number:decimal-places="2"/>',
  ],
  elapsed: ['time', '<number:hours/><number:minutes/>', 'number:truncate-on-overflow="false"'],
};
const styles = `<style:style style:name="heir" style:family="table-cell" style:parent-style-name="zip"/>${Object.entries(
  DATA_STYLES,
)
  .map(
    ([name, [kind, content, attributes = '']]) =>
      `<number:${kind}-style style:name="N${name}" ${attributes}>${content}</number:${kind}-style>` +
      `<style:style style:name="${name}" style:family="table-cell" style:data-style-name="N${name}"/>`,
  )
  .join('')}`;

test.each([
  [typed('percentage', '0.50'), '0.5'],
  [typed('currency', '1E+3'), '1000'],
  [typed('float', 21340001, 'heir'), '02134-0001'],
  [typed('date', '2024-02-29T00:00:00'), '2024-02-29'],
  [typed('date', '2024-02-29', 'stamp'), '2024-02-29T00:00:00.00'],
  [typed('time', 'PT06H07M08.5S'), '06:07:08.5'],
  [typed('time', 'PT06H00M00S', 'elapsed'), 'PT6H0M0S'],
  [typed('time', '-P1DT12H30M'), '-PT36H30M0S'],
  [
    text('<text:s/>a<text:s text:c="2"/><text:span>b</text:span><text:tab/>c<text:line-break/></text:p><text:p>d'),
    ' a  b\tc\n\nd',
  ],
  [cell('', '<office:annotation><text:p>note</text:p></office:annotation><text:p>a</text:p>'), 'a'],
  [text('<text:ruby><text:ruby-base>東</text:ruby-base><text:ruby-text>とう</text:ruby-text></text:ruby>'), '東'],
  [text('shown', 'office:string-value="stored"'), 'stored'],
  [cell('table:formula="1/0" office:value-type="float" office:value="0"', '<text:p>#DIV/0!</text:p>'), '#DIV/0!'],
])('%s is %j', async (xml, value) => {
  expect(await read(ods({ content: row(xml), styles }))).toMatchObject({ rows: [[value]], notices: [] });
});

test('a formula without a result gets a notice', async () => {
  const { notices } = await read(ods({ content: row(cell('table:formula="1+1"')) }));
  expect(notices).toMatchObject([{ code: 'formula-without-result' }]);
});

test("repeats are made, each in its column's style, but padding is not", async () => {
  const columns = '<table:table-column/><table:table-column table:default-cell-style-name="zip"/>';
  const values = row(cell(`office:value-type="float" office:value="7" ${across(3)}`) + cell(across(16_381)), down(2));
  const drawing = `<table:shapes><table:table>${row(text('drawn'))}</table:table></table:shapes>`;
  const content = `${drawing}${columns}<table:table-row-group>${values}</table:table-row-group>${row(cell(across(1e9)), down(1e12))}`;
  expect((await read(ods({ content, styles }))).rows).toEqual(new Array(2).fill(['7', '00000-0007', '7']));
});

test('other prefixes', async () => {
  const content = parts({ content: row(text('a', across(2))) })
    ['content.xml'].replaceAll('table:', 't:')
    .replace('>', ' xmlns:t="urn:oasis:names:tc:opendocument:xmlns:table:1.0">');
  expect((await read(zip({ 'content.xml': content }))).rows).toEqual([['a', 'a']]);
});

test.each([
  [/50 million cells/, row(text('a', across(16_384)), down(1_048_576))],
  [/1 GiB/, row(text('a'.repeat(2000)), down(1_000_000))],
  [/row 1,048,576/, row(text('a'), down(1e9))],
  [/column 16,384/, row(text('a', across(1e9)))],
  [/spaces .* 64 MiB/, row(text('<text:s text:c="60000000"/>')).repeat(200)],
  [/64 MiB/, row(text('a'.repeat(5000), across(16_000)))],
  [/a million merged areas/, row(text('a', `${across(9)} table:number-rows-spanned="2"`), down(200_000))],
  [/"-1", which is no count/, row(text('a'), down(-1))],
])('%s is refused before any row', async (message, content) => {
  expect(await read(ods({ content }))).toMatchObject({ rows: [], error: { message: expect.stringMatching(message) } });
});

test.each([
  [/encrypted/, { 'content.xml': '\x01', 'META-INF/manifest.xml': '<m><manifest:encryption-data/></m>' }],
  [/no spreadsheet/, { 'content.xml': '<d><office:body><office:text/></office:body></d>' }],
])('%s', async (message, members) => {
  expect((await read(zip(members))).error?.message).toMatch(message);
});
