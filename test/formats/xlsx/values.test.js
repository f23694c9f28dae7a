import { describe, expect, test } from 'vitest';
import { csvjet } from '../../support/cli.js';
import { convertTable } from '../../support/tables.js';
import { workbook } from './workbooks.js';

/** The JSON of one cell, and the notices. */
async function read(cell, more = {}) {
  const bytes = await workbook({ rows: `<row>${cell}</row>`, ...more });
  const { text, notices, error } = await convertTable(bytes, {
    from: 'xlsx',
    to: 'jsonl',
    names: ['v'],
    header: false,
  });
  expect(error).toBeUndefined();
  return { json: text.slice('{"v":'.length, -2), notices };
}

const formatted = async (value, format, properties) =>
  (await read(`<c s="1"><v>${value}</v></c>`, { formats: [format], properties })).json;

describe('text', () => {
  test.each([
    ['<t>007</t>', '007'],
    ['<t xml:space="preserve"> a &amp;&#13;\nb </t>', ' a &\r\nb '],
    ['<r><rPr><b/></rPr><t>bold</t></r>\n  <r><t> plain</t></r>', 'bold plain'],
    ['<t>東京</t><rPh sb="0" eb="2"><t>トウキョウ</t></rPh><phoneticPr fontId="1"/>', '東京'],
    ['<t>a_x000D__x0001_ _x005F_x0041_ _x41_</t>', 'a\r\x01 _x0041_ _x41_'],
    ['<t>_xD83D__xDE00_ _xD83D_</t>', '😀 _xD83D_'],
    ['<t><![CDATA[<b>]]></t>', '<b>'],
    ['<t/>', ''],
  ])('%j, shared and inline', async (xml, text) => {
    expect((await read('<c t="s"><v>0</v></c>', { strings: [xml] })).json).toBe(JSON.stringify(text));
    expect((await read(`<c t="inlineStr"><is>${xml}</is></c>`)).json).toBe(JSON.stringify(text));
  });
});

test.each([
  ['<c t="b"><v>1</v></c>', 'true'],
  ['<c t="b"><v>false</v></c>', 'false'],
  ['<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', '"#DIV/0!"'],
  ['<c><f>1+1</f><v>2</v></c>', '2'],
  ['<c t="str"><f>A2&amp;"x"</f><v>1_x000A_2</v></c>', '"1\\n2"'],
  ['<c t="str"><f>""</f><v></v></c>', '""'],
  ['<c><v>41800000.009999998</v></c>', '41800000.01'],
  ['<c><v>0.30000000000000004</v></c>', '0.30000000000000004'],
  ['<c><v>5.0000000000000002E-5</v></c>', '0.00005'],
  ['<c><v>31001.0</v></c>', '31001'],
  ['<c><v> +1E+3 </v></c>', '1000'],
  ['<c><v>9007199254740993</v></c>', '9007199254740993'],
  ['<c><v>NaN</v></c>', '"NaN"'],
  ['<c><v>0x10</v></c>', '"0x10"'],
  ['<c t="d"><v>2011-09-15</v></c>', '"2011-09-15"'],
  ['<c t="d"><v>2011-09-15T23:59:59.9999999998</v></c>', '"2011-09-16"'],
  ['<c t="d"><v>12:30:00.000000000001525</v></c>', '"12:30:00"'],
  ['<c t="d"><v>2011-09-15T15:22:00+02:00</v></c>', '"2011-09-15T15:22:00+02:00"'],
])('%s is %s', async (cell, json) => {
  expect(await read(cell)).toEqual({ json, notices: [] });
});

test.each(['<c r="A1"><f>1+1</f></c>', '<c r="A1"><f>1+1</f><v/></c>'])('%s has no result', async (cell) => {
  const notice = { code: 'formula-without-result', line: 1, message: expect.stringContaining('A1') };
  expect(await read(cell)).toMatchObject({ json: 'null', notices: [notice] });
});

test.each([
  [45351, 14, '"2024-02-29"'],
  [45351, 31, '"2024-02-29"'],
  [45351, 22, '"2024-02-29T00:00:00"'],
  [45351.5, 14, '"2024-02-29T12:00:00"'],
  [45351.99999999999, 'yyyy-mm-dd hh:mm', '"2024-03-01T00:00:00"'],
  [45351.00000578704, 'd.m.yy h:mm:ss.00', '"2024-02-29T00:00:00.50"'],
  [45351, '[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy', '"2024-02-29"'],
  [45351, 'MMMM;@', '"2024-02-29"'],
  [1, 14, '"1900-01-01"'],
  [59, 14, '"1900-02-28"'],
  [60, 14, '"1900-02-29"'],
  [61, 14, '"1900-03-01"'],
  [-1, 14, '"1899-12-29"'],
  [0, 14, '0'],
  [2958465, 14, '"9999-12-31"'],
  [2958466, 14, '2958466'],
  ['1E+300', 14, '1e+300'],
  [0, 20, '"00:00:00"'],
  [0.75, 'h:mm AM/PM', '"18:00:00"'],
  [0.001, 45, '"00:01:26.4"'],
  [1.5209, 46, '"PT36H30M5.76S"'],
  [-0.25, '[mm]:ss', '"-PT6H0M0S"'],
  [5, '0 "days"', '5'],
  [5, '[Red]#,##0.00\\ \\h;[Blue]0', '5'],
  [5, 'GENERAL', '5'],
  [5, '[$USD-409] General', '5'],
  [0.5, 9, '0.5'],
  [1.5, '0.00', '1.5'],
  ['1.50', '0.00', '1.50'],
  ['1.0', '0.00', '1'],
  [420, '00000', '"00420"'],
  [4.2, '00000', '4.2'],
])('%s in the format %j is %s', async (value, format, json) => {
  expect(await formatted(value, format)).toBe(json);
});

test('dates may count from 1904', async () => {
  expect(await formatted(0, 14, 'date1904="true"')).toBe('"1904-01-01"');
  expect(await formatted(39339.640277777777, 22, 'date1904="1"')).toBe('"2011-09-15T15:22:00"');
  expect(await formatted(0.5, 21, 'date1904="1"')).toBe('"12:00:00"');
  expect(await formatted(61, 14, 'date1904="false"')).toBe('"1900-03-01"');
});

test('the time zone plays no part, even in an hour that it skips', () => {
  const input = 'at\n2024-03-10T02:30:00\n';
  const { bytes } = csvjet(['convert', '--to', 'xlsx'], { input, env: { TZ: 'America/New_York' } });
  expect(csvjet(['convert', '--to', 'xlsx'], { input, env: { TZ: 'Asia/Tokyo' } }).bytes).toEqual(bytes);
  expect(csvjet(['convert'], { input: bytes, env: { TZ: 'America/New_York' } })).toMatchObject({ out: input, err: '' });
});
