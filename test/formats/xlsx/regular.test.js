import fc from 'fast-check';
import { expect, test } from 'vitest';
import { usingKernels } from '../../support/kernels.js';
import { check } from '../../support/property.js';
import { convertTable } from '../../support/tables.js';
import { grid, workbook } from './workbooks.js';

test('what Excel writes takes the fast path', async () => {
  const row =
    '<row r="2" spans="1:3" x14ac:dyDescent="0.25"><c r="A2" s="1" t="s"><v>0</v></c><c r="B2" s="1"/>' +
    '<c r="C2"><f t="shared" ref="C2:C9" si="0">A2&amp;"x"</f><v>1</v></c></row>';
  const bytes = await workbook({ rows: grid(['a']) + row, strings: ['<t>a &lt; b</t>', '<t>a &lt; c</t>'] });
  const paths = ['read-xlsx', 'read-xlsx-strings', 'workbook-values'];
  expect((await usingKernels(paths, () => convertTable(bytes, { from: 'xlsx', engine: 'fast' }))).text).toBe(
    'a,,\na < b,,1\n',
  );
});

const often = (common, rare) => fc.oneof({ arbitrary: common, weight: 40 }, fc.constantFrom(...rare));
const joined = (piece, maxLength) => fc.array(piece, { maxLength }).map((pieces) => pieces.join(''));
const text = joined(
  often(
    fc.constantFrom('1', '0', 'é', ' ', '\n', '&amp;', '&lt;', 'amp;', '_x000D_', '"', '_', '.', '61', '-', '\uff21'),
    [...['\r\n', '&#65;', '>', ']]>', '&', '\x01', '\uffff', '<![CDATA[</row>]]>', '<!--</row></si>-->']],
  ),
  3,
);
const string = fc.oneof(
  text.map((content) => `<t>${content}</t>`),
  text.map((content) => `<t xml:space="preserve">${content}</t>`),
  fc.constantFrom('<t/>', '<r><t>a</t></r><r><t>b</t></r>'),
);
const cell = fc
  .tuple(
    often(fc.constant(''), [' r="A1"', ' r="C1"', ' r="AB1"', ' r="XFE1"', " r='D1'"]),
    fc.constantFrom('', ' s="1"'),
    fc.constantFrom('', '', '<f>A1&gt;2</f>', '<f t="shared" si="0"/>'),
    fc.oneof(
      fc.tuple(
        fc.constantFrom('', ' t="str"', ' t="b"', ' t="e"', ' t="n"', ' t="x"', ' cm="1"', ' '),
        text.map((value) => `<v>${value}</v>`),
      ),
      fc.tuple(fc.constant(' t="s"'), fc.constantFrom('<v>0</v>', '<v>1</v>', '<v>2</v>', '<v/>', '')),
      fc.tuple(
        fc.constant(' t="inlineStr"'),
        string.map((value) => `<is>${value}</is>`),
      ),
    ),
  )
  .map(([reference, style, formula, [type, value]]) => `<c${reference}${style}${type}>${formula}${value}</c>`);
const row = fc
  .tuple(
    often(fc.constantFrom('', ' spans="1:3"'), [
      ' r="1"',
      ' r="9"',
      ' ht="1" r="20"',
      ' r="1048577"',
      ' hidden="1"',
      ' hidden="true"',
      ' hidden="0"',
    ]),
    joined(fc.oneof(cell, cell, fc.constant('<c s="1"/>')), 4),
    often(fc.constantFrom('', '\n'), ['<row/>', '<!--</row><row><c><v>1</v></c></row>-->', '</sheetData>']),
  )
  .map(([attributes, cells, after]) => `<row${attributes}>${cells}</row>${after}`);

test('the fast path and the XML parser agree on values, notices and errors', () =>
  usingKernels(['read-xlsx', 'read-xlsx-strings', 'workbook-values'], () =>
    check(
      fc.asyncProperty(joined(row, 8), fc.array(string, { minLength: 3, maxLength: 3 }), async (rows, strings) => {
        const bytes = await workbook({ rows, strings, formats: [14] }, { level: 0 });
        const [fast, plain] = await Promise.all(
          ['fast', 'plain'].map(async (engine) => {
            const { text, notices, error } = await convertTable(bytes, { from: 'xlsx', to: 'jsonl' }, { engine });
            return { text, notices, error: error && [error.message, error.line] };
          }),
        );
        expect(fast).toEqual(plain);
      }),
      300,
    ),
  ));

test('characters and rows may straddle chunks', async () => {
  const texts = Array.from({ length: 6000 }, (_, at) => `\ufeff${'€😀'.repeat(at % 9)}${at}`);
  const rows = texts.map((_, at) => `<row><c t="s"><v>${at}</v></c></row>`).join('');
  const bytes = await workbook({ rows, strings: texts.map((content) => `<t>${content}</t>`) });
  const { text } = await convertTable(bytes, { from: 'xlsx', to: 'json', arrays: true });
  expect(JSON.parse(text).flat()).toEqual(texts);
});
