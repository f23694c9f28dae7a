import fc from 'fast-check';
import { format as shownByNumfmt } from 'numfmt';
import { expect, test } from 'vitest';
import { cellValue } from '../../../src/formats/workbook/cell-values.js';
import { classifyFormat } from '../../../src/formats/workbook/number-formats.js';
import { CellType } from '../../../src/formats/workbook/stored.js';
import { usingKernels } from '../../support/kernels.js';
import { check } from '../../support/property.js';
import { convertTable, readTable } from '../../support/tables.js';
import { grid, workbook } from '../xlsx/workbooks.js';

const shown = (value, code) =>
  cellValue({ type: CellType.Number, value: `${value}` }, classifyFormat(code), false).text;

const CODES = [
  ['00000\\-0000', 21340001, '02134-0001'],
  ['000-00-0000', 12345678, '012-34-5678'],
  ['[$-409]00000', 420, '00420'],
  ['[Blue]00000_);[Red]\\(0\\);0;@', 420, '00420'],
  ['[<=99999]00000;00000\\-0000', 420, '00420'],
  ['[<=99999]00000;00000\\-0000', 1000001, '00100-0001'],
  ['"ID;"0000', 42, 'ID;0042'],
  ['0#" "##" "##" "##" "##', 612345678, '06 12 34 56 78'],
  ['000\\.000\\.000\\-00', 1234567890, '012.345.678-90'],
  ['\\(000\\)\\ 000\\-0000', 201234567, '(020) 123-4567'],
  ['"00"0', 5, '005'],
  ['000.00', 4.5, '004.50'],
  ['#00', 7, '07'],
  ['0000', -5, '-0005'],
];

test.each([
  ...CODES,
  ['0000/00/00', 240229, '0024/02/29'],
  ['\\0General', 612, '0612'],
  ['0000\\ 0000\\ 0000\\ 0000\\ 00', '12345678901234567', '0123 4567 8901 2345 67'],
  // What would lose a digit or the sign, and what is an amount, stays a number.
  ['000.0', 4.25, '4.25'],
  ['000;\\(000\\)', -5, '-5'],
  ['[<100]000;0.0E+00', 500, '500'],
  ['0,000', 1234, '1234'],
  ['00%', 0.05, '0.05'],
  ['"$"00.00', 5, '5'],
  ['[$€-407]00', 5, '5'],
  ['00" kg"', 5, '5'],
  ['# 00/100', 5, '5'],
  ['00.0E+00', 5, '5'],
])('in the format %s, %s is %s', (code, value, text) => {
  expect(shown(value, code)).toBe(text);
});

test('codes are what numfmt shows, within its 15 digits', () => {
  const code = fc.constantFrom(...CODES.map(([code]) => code));
  const number = fc.oneof(fc.integer({ min: 1, max: 2000 }), fc.integer({ min: 1, max: 1e14 }));
  return check(
    fc.property(code, number, (code, value) => {
      expect(shown(value, code)).toBe(shownByNumfmt(code, value, { nbsp: false }).trim());
    }),
  );
});

test('the fast path gives the same numbers and dates', () => {
  const moment = fc.tuple(
    fc.integer({ min: -2, max: 3e6 }),
    fc.nat(86_400),
    fc.constantFrom(0, 0, 0.0004, 0.0005, 0.25),
  );
  const serial = moment.map(([day, second, more]) => day + (second + more) / 86_400);
  const value = fc.oneof(
    serial.map(String),
    serial.map((number) => number.toPrecision(17)),
    fc.integer({ min: 55, max: 65 }).map(String),
    fc.stringMatching(/^-?\d{0,17}\.?\d{0,17}$/),
  );
  const cell = fc.tuple(fc.nat(4), value).map(([style, text]) => `<row><c s="${style}"><v>${text}</v></c></row>`);
  const property = fc.asyncProperty(
    fc.array(cell, { minLength: 30, maxLength: 60 }),
    fc.boolean(),
    async (rows, is1904) => {
      const bytes = workbook({
        rows: rows.join(''),
        formats: [14, 22, 2, 'y s.0'],
        properties: `date1904="${is1904}"`,
      });
      const convert = (engine) => convertTable(bytes, { from: 'xlsx', to: 'jsonl', header: false, engine });
      expect(await convert('fast')).toEqual(await convert('plain'));
    },
  );
  return usingKernels('workbook-values', () => check(property, 60));
});

test.each([
  ['fullCalcOnLoad="1"', [0, 0], ['', ''], 'formula-without-result'],
  ['fullCalcOnLoad="1"', [0, 15], ['0', '15'], 'stale-formula'],
  ['fullCalcOnLoad="1"', [3, 15], ['3', '15'], undefined],
  ['calcMode="manual" calcOnSave="0"', [3, 15], ['3', '15'], 'stale-formula'],
  ['calcId="191029"', [0, 0], ['0', '0'], undefined],
])('under %s, formulas saved as %j are %j', async (calculation, results, wanted, code) => {
  const formulas = results.map((result) => `<row><c><f>A1*B1</f><v>${result}</v></c></row>`).join('');
  const { rows, notices } = await readTable(workbook({ rows: grid(['n'], [0]) + formulas, calculation }), {
    from: 'xlsx',
  });
  expect([rows.flat(), notices[0]?.code]).toEqual([['0', ...wanted], code]);
});

test("a number that is no date, in a date's format, gets a notice", async () => {
  const bytes = workbook({ rows: `${grid(['day'])}<row><c s="1"><v>20240229</v></c></row>`, formats: [14] });
  expect(await readTable(bytes, { from: 'xlsx' })).toMatchObject({
    rows: [['20240229']],
    notices: [{ code: 'date-as-number', line: 2 }],
  });
});
