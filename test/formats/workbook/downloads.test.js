// Files that servers send under a workbook's name are read by their content.
import { expect, test } from 'vitest';
import { convertTable, readTable } from '../../support/tables.js';
import * as odf from '../ods/documents.js';
import * as biff from '../xls/biff.js';
import { xml2003, xml2003Sheet } from './formats.js';

const ROWS = [
  ['item', 'qty'],
  ['écrou', 12],
];
const TABLE = '<table><tr><td>item<td>qty<tr><td>écrou<td>12</table>';
const flatOds = odf
  .parts({ content: ROWS.map((row) => odf.row(row.map((cell) => odf.text(cell)).join(''))).join('') })
  ['content.xml'].replace('-content>', ' xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0">')
  .replace('-content>', '>');
const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

const DOWNLOADS = {
  tabs: 'item\tqty\nécrou\t12\n',
  'tabs in UTF-16': utf16('item\tqty\r\nécrou\t12\r\n'),
  'tabs below a title': 'Stock of the month\n\nitem\tqty\nécrou\t12\n',
  'a table in a div': `<div>${TABLE}</div>`,
  'a table after text': `Stock<br>${TABLE}`,
  'a table after long styles': `<style>${'td { color: red }\n'.repeat(600)}</style>${TABLE}`,
  'Excel 2003 XML': xml2003(xml2003Sheet(ROWS)),
  'the same after a blank line': `\n${xml2003(xml2003Sheet(ROWS))}`,
  'the same in UTF-16': utf16(xml2003(xml2003Sheet(ROWS))),
  'the same in a code page': Buffer.from(
    xml2003(xml2003Sheet(ROWS), '<?xml version="1.0" encoding="ISO-8859-1"?>'),
    'latin1',
  ),
  'flat ODS': `<?xml version="1.0"?>\n${flatOds}`,
};

test.each(Object.entries(DOWNLOADS))('%s', async (_, content) => {
  for (const name of ['t.xls', 't.xlsx', 't.ods']) {
    const { text, error } = await convertTable(content, { to: 'csv' }, { name });
    expect(error ?? text).toBe('item,qty\nécrou,12\n');
  }
});

test.each([
  ['MIME-Version: 1.0\r\nContent-Type: multipart/related; boundary="p"\r\n\r\n--p\r\n', /web archive/],
  ['Please log in\n', /not an xls workbook/],
  [xml2003(xml2003Sheet(ROWS)).slice(0, -30), /not well-formed/],
  [xml2003(''), /no worksheet/],
  [xml2003('<Worksheet><Table><Row ss:Index="3"/><Row ss:Index="2"/></Table></Worksheet>'), /out of order/],
])('%j is named for what it is', async (content, message) => {
  expect((await readTable(content, {}, { name: 't.xls' })).error.message).toMatch(message);
});

test('Excel 2003 XML has types, places, merged cells and hidden parts', async () => {
  const cell = (type, value, attributes = '') => `<Cell ${attributes}><Data ss:Type="${type}">${value}</Data></Cell>`;
  const styles =
    '<Styles><Style ss:ID="day"><NumberFormat ss:Format="Short Date"/></Style>' +
    '<Style ss:ID="zip"><NumberFormat ss:Format="00000"/></Style><Style ss:ID="bold" ss:Parent="zip"/></Styles>';
  const rows = [
    [...'abcd'].map((name) => cell('String', name)).join(''),
    cell('DateTime', '2031-01-02T00:00:00.000', 'ss:StyleID="day"') +
      cell('DateTime', '1899-12-31T08:30:00.000') +
      cell('Number', 501, 'ss:StyleID="bold"') +
      cell('Boolean', 1),
    '<Cell ss:MergeAcross="1"><ss:Data ss:Type="String"><B>x</B>y</ss:Data><Comment><Data>no</Data></Comment></Cell>' +
      cell('Number', 2.5, 'ss:Index="4"'),
  ];
  const hidden = xml2003Sheet([['secret']], 'H').replace(
    '</Table>',
    '$&<WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions>',
  );
  const content = xml2003(
    `${styles}${hidden}<Worksheet ss:Name="S"><Table><Row>${rows.join('</Row><Row>')}</Row></Table></Worksheet>`,
  );
  const { text, notices } = await convertTable(content, { to: 'jsonl', arrays: true, fillMerged: true });
  expect(text).toBe('["a","b","c","d"]\n["2031-01-02","08:30:00","00501",true]\n["xy","xy",null,2.5]\n');
  expect(notices[0]).toMatchObject({ code: 'other-sheets', message: expect.stringContaining('"H" (hidden)') });
});

test('a string of an xls file goes on past a spare byte at the end of a record', async () => {
  const { record, u8, u16, u32, wide } = biff;
  const strings = [record(0xfc, u32(1, 1), u16(4), u8(1), wide('no'), u8(0)), record(0x3c, u8(1), wide('te'))];
  const content = biff.stream({ globals: strings, sheets: [{ name: 'S', records: [biff.shared(0, 0, 0)] }] });
  expect(await readTable(content, { from: 'xls' })).toMatchObject({ header: ['note'], error: undefined });
});
