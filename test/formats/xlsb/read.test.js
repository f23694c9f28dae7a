import { expect, test } from 'vitest';
import { readTable } from '../../support/tables.js';
import { double, u8, u16, u32 } from '../xls/biff.js';
import { zip } from '../xlsx/workbooks.js';
import { cell, parts, record, row, string, xlsb } from './records.js';

const read = (bytes) => readTable(bytes, { from: 'xlsb', header: false });
const style = (format) => record(47, u16(0, format), Buffer.alloc(12));

test('each kind of cell, also without its column', async () => {
  const records = [
    row(0),
    cell(7, 0, u32(0)),
    cell(2, 1, u32((5 << 2) | 2), 1),
    record(12, u32(0)),
    record(16, u32(2), double(420)),
    cell(11, 4, u8(42, 0, 0)),
    cell(8, 5, string('=')),
    cell(62, 6, Buffer.concat([u8(0), string('rich')])),
  ];
  const styles = [
    record(44, u16(164), string('00000')),
    style(14),
    record(617),
    ...[0, 14, 164].map(style),
    record(618),
  ];
  const { rows } = await read(xlsb({ records, styles, strings: ['é'], globals: [record(153, u32(1))] }));
  expect(rows).toEqual([['é', '1904-01-06', '', '00420', '#N/A', '=', 'rich']]);
});

test('records may straddle chunks, and be longer than one', async () => {
  const texts = Array.from({ length: 9000 }, (_, at) => `${at}`.repeat(at === 77 ? 400_000 : at % 30));
  const { rows } = await read(
    xlsb({ records: texts.flatMap((text, at) => [row(at), cell(6, 0, string(`.${text}`))]) }),
  );
  expect(rows.map(([text]) => text.slice(1))).toEqual(texts);
});

const cutBy = (size) => {
  const sound = parts({ records: [row(0), cell(5, 0, double(1))] });
  return zip({ ...sound, 'xl/sheet0.bin': sound['xl/sheet0.bin'].subarray(0, -size) });
};

test.each([
  [/cut short/, () => cutBy(6)],
  [/cut short/, () => cutBy(8)],
  [/out of order/, () => xlsb({ records: [row(1), row(0)] })],
  [/before the first row/, () => xlsb({ records: [cell(5, 0, double(1))] })],
  [/too short/, () => xlsb({ records: [row(0), cell(6, 0, u32(2 ** 30))] })],
  [/row 1,048,576/, () => xlsb({ records: [row(1_048_576)] })],
  [/column 16,384/, () => xlsb({ records: [row(0), cell(5, 16_384, double(1))] })],
  [/64 MiB/, () => xlsb({ records: [u8(6, 0xff, 0xff, 0xff, 0x7f)] })],
  [/looks like xlsx/, () => zip({ 'xl/workbook.xml': '' })],
])('%s', async (message, make) => {
  expect((await read(make())).error?.message).toMatch(message);
});
