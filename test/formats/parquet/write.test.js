import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { folder, shell } from '../../support/cli.js';
import { check } from '../../support/property.js';
import { readTable } from '../../support/tables.js';
import { footerOf, fromParquet, libraryFile, libraryRows, storedTypes, toParquet } from './support.js';

const lines = (cells) => `${cells.join('\n')}\n`;
const codes = (notices) => notices.map((notice) => notice.code);
const cellsOf = async (bytes) => (await readTable(bytes, { from: 'parquet' })).rows.map(([cell]) => cell);

describe('a column gets the type that changes nothing', () => {
  test.each([
    ['INT_64', '1', '-9007199254740991', '0'],
    ['DOUBLE', '1.5', '2', '0.30000000000000004', '1e+21', '1e-7'],
    ['DOUBLE', '1', '-0'],
    ['DECIMAL(18,2)', '1.50', '-0.05', '12345678901.00'],
    ['DECIMAL(38,10)', '123456789012.5000000000', '-0.0000000001'],
    ['BOOLEAN', 'true', 'false'],
    ['DATE', '2024-02-29', '0001-01-01', '9999-12-31', '1969-12-31'],
    ['TIMESTAMP MICROS', '2024-03-31T02:30:00', '1600-01-01T00:00:00.000001', '1969-12-31T23:59:59.999'],
    ['TIMESTAMP MICROS UTC', '2024-03-31T02:30:00Z'],
    ['TIME MICROS', '00:00:00', '23:59:59.999999'],
    ['STRING', '007', '1'],
    ['STRING', '9007199254740993'],
    ['STRING', '2024-03-31T02:30:00+02:00'],
  ])('%s for %s, %s', async (type, ...cells) => {
    const { bytes } = await toParquet(lines(['v', ...cells]), { delimiter: ',' });
    expect(storedTypes(bytes)).toEqual({ v: type });
    expect(await cellsOf(bytes)).toEqual(cells);
  });

  test('a double is chosen in silence only if it prints every number as it was written', async () => {
    for (const odd of ['0.0000001', '-0.00000030000000000000004', '1e3', '0.300000000000000040', '0.0']) {
      expect(codes((await toParquet(lines(['v', '0.25', odd]))).notices), odd).toEqual(['number-spelling']);
    }
    const plain = ['0.000001', String(-1e-5 / 3), '1.0000001', '0'];
    const { bytes, notices } = await toParquet(lines(['v', ...plain]));
    expect([await cellsOf(bytes), notices]).toEqual([plain, []]);
  });

  test('numbers with differing decimals are doubles, and a notice owns up to the lost zero', async () => {
    const { bytes, notices } = await toParquet('v\n1.50\n2.125\n');
    expect(await cellsOf(bytes)).toEqual(['1.5', '2.125']);
    expect(notices).toMatchObject([{ code: 'number-spelling', message: expect.stringContaining('1.50') }]);
  });

  test.each([
    ['INT_64', [], '9223372036854775807', '-9223372036854775808'],
    ['DECIMAL(38,0)', [], '9223372036854775808', '1'],
    ['DECIMAL(38,20)', [], '0.12345678901234567891'],
    ['STRING', ['widened-to-text'], '1e400', '1'],
    ['STRING', ['widened-to-text'], '1', '"123"'],
    ['STRING', [], '"123"', '"2024-01-01"'],
    ['JSON', [], '[1,2.50]', '[]'],
  ])('%s for JSON values (%j) such as %s', async (type, told, ...values) => {
    const { bytes, notices } = await toParquet(lines(values.map((value) => `{"v":${value}}`)), { from: 'jsonl' });
    expect(storedTypes(bytes)).toEqual({ v: type });
    expect(await cellsOf(bytes)).toEqual(values.map((value) => value.replace(/^"|"$/g, '')));
    expect(codes(notices)).toEqual(told);
  });

  test('dates among timestamps become timestamps, with a notice', async () => {
    const columns = [
      [{ type: 'INT32', converted_type: 'DATE' }, [1, 2]],
      [{ type: 'INT64', logical_type: { type: 'TIMESTAMP', unit: 'MICROS', isAdjustedToUTC: false } }, [1n]],
    ];
    const files = columns.map(([field, v]) => libraryFile([{ name: 'v', ...field }], { v }));
    const cwd = folder({ 'a.parquet': files[0], 'b.parquet': files[1] });
    const { out, err } = shell('csvjet convert a.parquet b.parquet --to parquet | csvjet convert', { cwd });
    expect(out).toBe('v\n1970-01-02T00:00:00\n1970-01-03T00:00:00\n1970-01-01T00:00:00.000001\n');
    expect(err).toContain('[recast-column]');
  });

  test('declared types and --no-infer are obeyed', async () => {
    const csv = 'a,b,c,d\n1,2,2024-01-01T00:00:00.000000001,2024-01-01T00:00:00+02:00\n';
    const types = Object.entries({ a: 'number', b: 'string', c: 'datetime', d: 'datetime' });
    const { bytes, notices } = await toParquet(csv, { types });
    expect(storedTypes(bytes)).toEqual({ a: 'DOUBLE', b: 'STRING', c: 'TIMESTAMP NANOS', d: 'STRING' });
    expect((await fromParquet(bytes)).text).toBe(csv);
    expect(notices).toMatchObject([{ message: expect.stringContaining('offset from UTC') }]);
    expect(storedTypes((await toParquet('a\n1\n', { infer: false })).bytes)).toEqual({ a: 'STRING' });
  });
});

describe('a late value widens its column', () => {
  const rows = 70_000;
  const csv = lines([
    'n;flag;price;day',
    ...Array.from({ length: rows }, (_, row) => (row % 2 ? `${row};TRUE;1,5;31.12.2023` : '1;;;')),
    '0.5;maybe;free;soon',
  ]);

  test('in every row group, back to the spelling of the input', async () => {
    const { bytes, notices } = await toParquet(csv, { delimiter: ';' });
    expect(footerOf(bytes).row_groups).toHaveLength(2);
    const read = await libraryRows(bytes);
    expect([read[0], read[1], read[rows]]).toEqual([
      { n: 1, flag: '', price: '', day: '' },
      { n: 1, flag: 'TRUE', price: '1,5', day: '31.12.2023' },
      { n: 0.5, flag: 'maybe', price: 'free', day: 'soon' },
    ]);
    expect(notices).toMatchObject([{ code: 'late-misfit', line: rows + 2, count: 3 }]);
  });

  test('and a column of numbers comes back from its own pages', async () => {
    const cells = (row) => [row % 7 ? row : '', row % 3 ? row % 50 : '', row / 8, (row / 100).toFixed(2)];
    const text = lines([
      'a,b,c,d',
      ...Array.from({ length: rows }, (_, row) => cells(row).join()),
      'x,y,z,1234567890123.45',
    ]);
    const { bytes } = await toParquet(text);
    expect((await fromParquet(bytes)).text === text).toBe(true);
    expect((await libraryRows(bytes))[0]).toEqual({ a: '', b: '', c: '0', d: 0 });
  });

  test('and the notice has the line of a row that follows line breaks in cells', async () => {
    const { notices } = await toParquet(`n,s\n${'1,"two\nlines"\n'.repeat(rows)}x,y\n`);
    expect(notices).toMatchObject([{ code: 'late-misfit', line: 2 * rows + 2 }]);
  });

  test('and the file does not depend on how the input arrives', async () => {
    const [whole, pieces] = await Promise.all(
      [Infinity, 4099].map((chunkSize) => toParquet(csv, { delimiter: ';' }, { chunkSize })),
    );
    expect(pieces.bytes.equals(whole.bytes)).toBe(true);
  });
});

describe('shapes', () => {
  test('an empty cell is null only in a typed column, and a null stays one', async () => {
    const fromCsv = await toParquet('n,s\n1,x\n,\n');
    expect((await libraryRows(fromCsv.bytes))[1]).toEqual({ n: null, s: '' });
    const fromJson = await toParquet('{"s":""}\n{"s":null}\n', { from: 'jsonl' });
    expect(await libraryRows(fromJson.bytes)).toEqual([{ s: '' }, { s: null }]);
    const named = await toParquet('s,t\nNA,x\n,y\n', { nulls: ['NA'] });
    expect((await libraryRows(named.bytes))[0]).toEqual({ s: null, t: 'x' });
  });

  test('names are made unique, and a header needs no rows', async () => {
    const { bytes } = await toParquet('a,a,,a.b\n', { strict: true });
    expect((await fromParquet(bytes)).text).toBe('a,a_2,column3,a.b\n');
  });

  test('empty input gives empty output, which reads as such', async () => {
    expect((await toParquet('')).bytes).toHaveLength(0);
    expect(await fromParquet(Buffer.alloc(0))).toMatchObject({ text: '', error: undefined });
  });

  test('a long row adds columns, also after the first row group', async () => {
    const { bytes } = await toParquet(`a,b\n${'x\n'.repeat(70_000)}p,q,r\n`, { fields: 'any', delimiter: ',' });
    const read = await libraryRows(bytes);
    expect([read[0], read[69_999], read[70_000]]).toEqual([
      { a: 'x', b: null, column3: null },
      { a: 'x', b: null, column3: null },
      { a: 'p', b: 'q', column3: 'r' },
    ]);
  });

  test('cells that all differ fill several pages', async () => {
    const cells = Array.from({ length: 30_000 }, (_, row) => `same${row}${'é'.repeat(row % 90)}same`);
    const { bytes } = await toParquet(lines(['v', ...cells]));
    expect((await libraryRows(bytes)).map((row) => row.v).join()).toBe(cells.join());
    expect((await cellsOf(bytes)).join()).toBe(cells.join());
  });

  test('row groups state their least and greatest values', async () => {
    const { bytes } = await toParquet('n,p\n-3,1.50\n,-2.25\n8,0.10\n');
    expect(footerOf(bytes).row_groups[0].columns.map((chunk) => chunk.meta_data.statistics)).toMatchObject([
      { min_value: -3n, max_value: 8n, null_count: 1n },
      { min_value: -2.25, max_value: 1.5, null_count: 0n },
    ]);
  });
});

test('any table comes back as it went in', async () => {
  const iso = fc
    .date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true })
    .map((date) => date.toISOString().replace('.000', ''));
  const cells = [
    fc.string({ unit: 'binary' }),
    fc.bigInt({ min: -(2n ** 70n), max: 2n ** 70n }).map(String),
    fc.integer().map(String),
    fc.double().map(String),
    fc.integer().map((cents) => (cents / 100).toFixed(2)),
    fc.boolean().map(String),
    iso,
    iso.map((text) => text.slice(0, 10)),
    iso.map((text) => text.slice(11, -1)),
  ];
  const column = (rows) =>
    fc.oneof(...cells.map((cell) => fc.array(fc.option(cell, { nil: '' }), { minLength: rows, maxLength: rows })));
  const table = fc.integer({ min: 0, max: 40 }).chain((rows) => fc.array(column(rows), { minLength: 2, maxLength: 5 }));
  await check(
    fc.asyncProperty(table, fc.constantFrom(16, 1 << 18), async (columns, sample) => {
      const header = columns.map((_, position) => `c${position}`);
      const rows = columns[0].map((_, row) => columns.map((values) => values[row]));
      const csv = lines([header, ...rows].map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join()));
      const { bytes } = await toParquet(csv, { from: 'csv', strict: true, sample });
      expect(await readTable(bytes, { from: 'parquet' })).toMatchObject({ header, rows, error: undefined });
      expect((await toParquet(bytes, { from: 'parquet' })).bytes).toEqual(bytes);
    }),
    60,
  );
});

test.each(Object.entries({ snappy: 'SNAPPY', zstd: 'ZSTD', gzip: 'GZIP', none: 'UNCOMPRESSED' }))(
  '--compression %s',
  async (compression, codec) => {
    const text = lines(['a,b', ...Array.from({ length: 999 }, (_, row) => `${row},item ${row % 9}`)]);
    const { bytes } = await toParquet(text, { compression });
    expect(footerOf(bytes).row_groups[0].columns.map((chunk) => chunk.meta_data.codec)).toEqual([codec, codec]);
    expect((await fromParquet(bytes)).text).toBe(text);
  },
);

test('it works where WebAssembly cannot have its address space', () => {
  const input = lines(['a,b', ...Array.from({ length: 999 }, (_, row) => `${row},item ${row}`)]);
  const script = 'ulimit -v 4000000; csvjet convert --to parquet | csvjet convert';
  expect(shell(script, { input })).toMatchObject({ out: input, err: '', status: 0 });
});

test('it works through pipes, in any time zone, and leaves no temporary file', () => {
  const input = 'zip,n,at\n004017,1,2024-09-29T02:30:00\n120003,,1883-11-18T12:00:00\n';
  const script = 'TZ=Pacific/Auckland csvjet convert --to parquet | TZ=America/Denver csvjet convert; ls -A "$TMPDIR"';
  expect(shell(script, { input, env: { TMPDIR: folder() } })).toMatchObject({ out: input, err: '', status: 0 });
});
