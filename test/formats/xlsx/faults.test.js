import { describe, expect, test } from 'vitest';
import { isDataFault } from '../../../src/base/errors.js';
import { readTable } from '../../support/tables.js';
import { counted, grid, parts, workbook, zip } from './workbooks.js';

const MIB = 1 << 20;
const SHEET = 'xl/sheet1.xml';
const read = async (bytes, options) => readTable(await bytes, { from: 'xlsx', ...options });

async function expectFault(bytes, message, details = {}, options = {}) {
  const { error, rows } = await read(bytes, options);
  expect(error?.message).toMatch(message);
  expect(error).toMatchObject({ file: 'test', ...details });
  expect(isDataFault(error)).toBe(true);
  return rows;
}

/** Changes a 32-bit field, at `offset`, of a part's record in the archive's directory. */
async function patched(archive, part, offset, change) {
  const bytes = await archive;
  const at = bytes.lastIndexOf(part) - 46 + offset;
  bytes.writeUInt32LE(change(bytes.readUInt32LE(at)) >>> 0, at);
  return bytes;
}
const [FLAGS, CHECKSUM, UNPACKED_SIZE] = [8, 16, 24];

describe('archives', () => {
  const sound = { rows: grid(['a'], [1]), strings: ['<t>x</t>'] };

  test.each([
    [/no zip archive/, () => 'a,b\n1,2\n'],
    [/truncated/, async () => (await workbook(sound)).subarray(0, -30)],
    [/not an xlsx workbook/, () => zip({ 'data.csv': 'a\n' })],
    [/not an xlsx workbook/, () => zip({ ...parts(sound), 'xl/workbook.xml': '<document/>' })],
    [/looks like ods/, () => zip({ 'content.xml': '<a/>' })],
    [/xlsb/, () => zip({ 'xl/workbook.bin': '' })],
    [/encrypted/, () => patched(workbook(sound), SHEET, FLAGS, (flags) => flags | 1)],
    [/corrupt .*sheet1.xml/, () => patched(workbook(sound), SHEET, CHECKSUM, (sum) => sum ^ 1)],
    [/corrupt .*text.xml/, () => patched(workbook(sound), 'xl/text.xml', CHECKSUM, (sum) => sum ^ 1)],
    [/corrupt .*sheet1.xml/, () => patched(workbook(sound), SHEET, UNPACKED_SIZE, () => 10)],
    [/sheet1.xml" is missing/, () => zip(Object.fromEntries(Object.entries(parts(sound)).slice(0, -1)))],
    [/not well-formed/, () => zip({ ...parts(sound), [SHEET]: `<worksheet><sheetData>${sound.rows}` })],
    [/not valid Unicode/, () => zip({ ...parts(sound), [SHEET]: Buffer.from('<worksheet>\xe9<', 'latin1') })],
  ])('%s', async (message, make) => {
    await expectFault(make(), message, { code: 'source-error' });
  });

  test('no changed byte gives another table in silence, or an error of another kind', async () => {
    const bytes = await workbook({ rows: `${grid(['a'])}<row><c t="s"><v>0</v></c></row>`, strings: ['<t>x</t>'] });
    for (let at = 0; at < bytes.length; at += 11) {
      const changed = Buffer.from(bytes);
      changed[at] ^= 0x55;
      const { header, rows, error } = await read(changed);
      if (error) expect(isDataFault(error), `byte ${at}: ${error.message}`).toBe(true);
      else expect([header, rows], `byte ${at}`).toEqual([['a'], [['x']]]);
    }
  });
});

test.each([
  ['<row><c t="s"><v>7</v></c></row>', /cell A4 refers to shared string "7"/, 4],
  ['<row><c r="A4"><v>1</v></c><c r="A4"><v>2</v></c></row>', /A4 is stored twice/, 4],
  ['<row r="2"/>', /out of order/, 3],
  ['<row><c r="4"/></row>', /names no cell/, 4],
  ['<row><c><v>&x;</v></c></row>', /undefined entity/, 4],
  ['<row><c r="XFE4"/></row>', /column 16,384/, 4],
  ['<row r="1048577"/>', /row 1,048,576/, 3],
])('%s is an error after the rows before it', async (xml, message, line) => {
  expect(await expectFault(workbook({ rows: grid(['n']) + counted(2) + xml }), message, { line })).toHaveLength(2);
});

describe('a small archive that unpacks to something huge', () => {
  const limit = { code: 'limit-exceeded' };

  test('shared strings and styles are refused by their stated size', async () => {
    const stating = (part, size) => patched(workbook({ rows: grid(['a']) }), part, UNPACKED_SIZE, () => size);
    await expectFault(stating('xl/text.xml', 512 * MIB + 1), /shared strings.*512 MiB/, limit);
    await expectFault(stating('xl/styles.xml', 64 * MIB + 1), /styles.*64 MiB/, limit);
  });

  test('one cell', async () => {
    const rows = grid(['a'], ['x'.repeat(65 * MIB)]);
    await expectFault(workbook({ rows }, { level: 1 }), /64 MiB/, { code: 'record-too-large', line: 2 });
  });

  test('one shared string, many times in a row', async () => {
    const rows = `<row>${'<c t="s"><v>0</v></c>'.repeat(1000)}</row>`;
    const bytes = workbook({ rows, strings: [`<t>${'x'.repeat(MIB)}</t>`] });
    await expectFault(bytes, /4 MiB/, { code: 'record-too-large', line: 1 }, { maxRecordSize: 4 * MIB });
  });

  test('one attribute, and deep nesting', async () => {
    await expectFault(workbook({ rows: `<row spans="${'1'.repeat(2 * MIB)}"/>` }), /tag longer than 1 MiB/, limit);
    await expectFault(workbook({ rows: '<a>'.repeat(300) }), /nested more than 256/, limit);
  });

  test('a cell of entities', async () => {
    await expectFault(workbook({ rows: grid(['&lt;'.repeat(1_100_000)]) }), /a million marks/, limit);
  });

  test('the last cell of a sheet', async () => {
    const bytes = await workbook({ rows: `${grid(['a'])}<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>` });
    await expectFault(bytes, /100 million cells/, { ...limit, line: 1048576 });
    const { rows, lines } = await read(bytes, { skipEmptyRows: true });
    expect([rows.length, rows[0].length, rows[0].at(-1), lines]).toEqual([1, 16384, '1', [1048576]]);
  });
});
