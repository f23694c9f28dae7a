import { expect, test } from 'vitest';
import { readTable } from '../../support/tables.js';
import {
  bof,
  container,
  double,
  EOF,
  formula,
  label,
  number,
  record,
  shared,
  stream,
  string,
  u8,
  u16,
  u32,
  wide,
  xls,
} from './biff.js';

const read = (bytes, options) => readTable(bytes, { from: 'xls', header: false, ...options });
const values = async (description) => (await read(xls(description))).rows;
const style = (format) => record(0xe0, u16(0, format), Buffer.alloc(16));

test('packed numbers, errors and the results of formulas', async () => {
  const records = [
    record(
      0xbd,
      u16(0, 0),
      ...[0x3ff80000, 0x3ff80001, 0xfffffffe, (1234 << 2) | 3].flatMap((rk) => [u16(0), u32(rk)]),
      u16(3),
    ),
    record(0x205, u16(1, 0, 0), u8(42, 1)),
    formula(1, 1, [1, 0, 1]),
    formula(1, 2, [2, 0, 7]),
    formula(1, 3, [0, 0, 0]),
    record(0x4bc, Buffer.alloc(10)),
    record(0x207, u16(3), u8(0, 0xe9)),
    record(0x3c, u8(1), wide('€\ud83d')),
  ];
  expect(await values({ records })).toEqual([
    ['1.5', '0.015', '-1', '12.34'],
    ['#N/A', 'true', '#DIV/0!', 'é€_xD83D_'],
  ]);
});

test('dates and codes', async () => {
  const globals = [record(0x22, u16(1)), record(0x41e, u16(164), string('00000')), ...[0, 14, 164].map(style)];
  expect(await values({ globals, records: [number(0, 0, 1, 1), number(0, 1, 420, 2)] })).toEqual([
    ['1904-01-02', '00420'],
  ]);
});

test('a shared string may go on in the next record, in another width, and so may its styling', async () => {
  const globals = [
    record(0xfc, u32(0, 0), u16(4), u8(8), u16(2), Buffer.from('ab')),
    record(0x3c),
    record(0x3c, u8(1), wide('😀'), u32(0)),
    record(0x3c, u32(0), u16(1), u8(4), u32(2), Buffer.from('c??')),
    record(0x3c, string('d'), u8(9)),
  ];
  expect(await read(xls({ globals, records: [0, 1, 2].map((at) => shared(0, at, at)) }))).toMatchObject({
    rows: [['ab😀', 'c', 'd']],
    error: undefined,
  });
});

test("cells may come in any order, and a chart's numbers are not the sheet's", async () => {
  const chart = [bof(0x20), number(0, 0, 99), number(5, 0, 99), EOF];
  const records = [number(1, 1, 4), number(0, 0, 1), ...chart, number(0, 1, 2), number(1, 0, 3)];
  expect((await values({ records })).flat()).toEqual(['1', '2', '3', '4']);
});

test('a workbook that is larger than the window, with more links than the header lists', async () => {
  const records = Array.from({ length: 2500 }, (_, row) => label(row, 0, `${row}`.padEnd(1500, '.')));
  const rows = await values({ records });
  expect(rows.findIndex(([text], row) => text !== `${row}`.padEnd(1500, '.'))).toBe(-1);
  expect(rows).toHaveLength(2500);
});

test.each([
  [[], formula(0, 0, [3, 0, 0]), '', 'formula-without-result'],
  [[], formula(0, 0, 0, 2), '', 'formula-without-result'],
  [[], formula(0, 0, [0, 0, 0]), '', 'formula-without-result'],
  [[], formula(0, 0, 0), '0', undefined],
  [[record(0x1c1, Buffer.alloc(8))], formula(0, 0, 0, 2), '0', 'stale-formula'],
  [[record(0x5c, u16(4), u8(0), Buffer.from('Calc  '))], formula(0, 0, 0, 2), '0', undefined],
  [[], Buffer.concat([record(0x5e, u16(0)), formula(0, 0, 3)]), '3', 'stale-formula'],
])('a formula that may never have been calculated: %#', async (globals, cell, value, code) => {
  const { rows, notices } = await read(xls({ globals, records: [cell] }));
  expect([rows, notices[0]?.code]).toEqual([[[value]], code]);
});

test('a formula that gives text, and that LibreOffice saved as zero, has no result', async () => {
  const ending = (column, ...steps) => record(6, u16(0, column, 0), double(0), Buffer.alloc(6), u16(4), u8(...steps));
  const records = [ending(0, 0, 0, 0, 8), ending(1, 0, 0x41, 113, 0), ending(2, 0x42, 1, 4, 0)];
  expect(await read(xls({ globals: [record(0x5c, u16(4), u8(0), Buffer.from('Calc'))], records }))).toMatchObject({
    rows: [['', '', '0']],
    notices: [{ code: 'formula-without-result', count: 2 }],
  });
  const lookUp = xls({
    globals: [record(0x5c, u16(4), u8(0), Buffer.from('Calc'))],
    records: [ending(0, 0x42, 4, 102, 0)],
  });
  expect(await read(lookUp)).toMatchObject({ rows: [['0']], notices: [{ code: 'stale-formula' }] });
});

test('a lone sheet of an older version has text in a code page', async () => {
  const text = record(0x204, u16(0, 0, 0, 2), u8(0xc4, 0xe0));
  const sheet = (...records) => Buffer.concat([bof(0x10, 0), ...records, text, EOF]);
  expect(await read(sheet(record(0x42, u16(1251))))).toMatchObject({ rows: [['Да']], notices: [] });
  expect(await read(sheet())).toMatchObject({ rows: [['Äà']], notices: [{ code: 'guessed-encoding' }] });
  expect((await read(sheet(record(0x31, Buffer.alloc(12), u8(204, 0))))).rows).toEqual([['Да']]);
  expect((await read(sheet(), { encoding: 'cp1251' })).rows).toEqual([['Да']]);
  expect((await read(sheet(record(0x42, u16(65001))))).error).toMatchObject({ code: 'encoding-error', line: 1 });
});

test('BIFF2', async () => {
  const formats = ['General', 'd-mmm-yy'].map((code) => record(0x1e, u8(code.length), Buffer.from(code)));
  const cells = [record(2, u16(0, 0), u8(0, 0, 0), u16(7)), record(3, u16(0, 1), u8(0, 1, 0), double(45351))];
  expect((await read(Buffer.concat([record(9, u16(2, 0x10)), ...formats, ...cells, EOF]))).rows).toEqual([
    ['7', '2024-02-29'],
  ]);
});

function looped() {
  const bytes = xls({ records: [label(0, 0, 'x'.repeat(3000))] });
  const directory = bytes.readUInt32LE(48);
  bytes.writeUInt32LE(directory, 512 * (bytes.readUInt32LE(76) + 1) + 4 * directory);
  return bytes;
}

test.each([
  [/encrypted with a password/, () => xls({ globals: [record(0x2f, u16(1))] })],
  [/encrypted with a password/, () => container({ EncryptedPackage: u8(1) })],
  [/a Word document/, () => container({ WordDocument: u8(1), 'ObjectPool/Workbook': stream({}) })],
  [/not an xls workbook/, () => 'a,b\n'.repeat(9000)],
  [/cut short/, () => container({ Workbook: stream({ records: [number(0, 0, 1)] }).subarray(0, -4) })],
  [/compound file are corrupt/, looped],
  [/type 515 is too short/, () => xls({ records: [record(0x203, u16(0, 0, 0))] })],
  [/shared string "0", which is missing/, () => xls({ records: [shared(0, 0, 0)] })],
])('%s', async (message, make) => {
  expect((await read(make())).error).toMatchObject({ code: 'source-error', message: expect.stringMatching(message) });
});

test('an encrypted xlsx is called that under any --from', async () => {
  const { error } = await readTable(container({ EncryptedPackage: u8(1) }), { from: 'xlsx' });
  expect(error.message).toContain('encrypted');
});
