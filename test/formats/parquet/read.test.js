import { brotliCompressSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { folder, shell } from '../../support/cli.js';
import { check } from '../../support/property.js';
import { readTable } from '../../support/tables.js';
import { fromParquet, libraryFile, libraryRows, storedTypes, toParquet } from './support.js';

const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' };
const oneColumn = (field, values, options) => libraryFile([{ name: 'v', ...field }], { v: values }, options);
const cellsOf = async (bytes) => (await readTable(bytes, { from: 'parquet' })).rows.map(([cell]) => cell);
const decimal = (type, precision, scale, type_length) => ({
  type,
  converted_type: 'DECIMAL',
  precision,
  scale,
  type_length,
});
const timed = (type, unit, isAdjustedToUTC) => ({ type: 'INT64', logical_type: { type, unit, isAdjustedToUTC } });

describe('values are exact, and keep their type on the way to Parquet', () => {
  test.each([
    [
      'int64',
      { type: 'INT64', converted_type: 'INT_64' },
      [-(2n ** 63n), 2n ** 53n + 1n],
      ['-9223372036854775808', '9007199254740993'],
    ],
    ['uint64', { type: 'INT64', converted_type: 'UINT_64' }, [2n ** 64n - 1n, 5n], ['18446744073709551615', '5']],
    ['uint32', { type: 'INT32', converted_type: 'UINT_32' }, [2 ** 32 - 1], ['4294967295']],
    ['decimal in 32 bits', decimal('INT32', 5, 2), [150n, -5n, 0n], ['1.50', '-0.05', '0.00']],
    ['decimal in 64 bits', decimal('INT64', 18, 4), [-999999999999999999n], ['-99999999999999.9999']],
    [
      'decimal in bytes',
      decimal('FIXED_LEN_BYTE_ARRAY', 38, 30, 16),
      [-1n, 10n ** 37n + 1n],
      [`-0.${'0'.repeat(29)}1`, `10000000.${'0'.repeat(29)}1`],
    ],
    ['float', { type: 'FLOAT' }, [0.1, 16777216, 3.4028235e38, 1e-45], ['0.1', '16777216', '3.4028235e+38', '1e-45']],
    ['double', { type: 'DOUBLE' }, [-0, NaN, Infinity, -Infinity], ['-0', 'NaN', 'Infinity', '-Infinity']],
    [
      'date',
      { type: 'INT32', converted_type: 'DATE' },
      [-1, 19782, 2932897, -719529, 2 ** 31 - 1],
      ['1969-12-31', '2024-02-29', '+010000-01-01', '-000001-12-31', 'infinity'],
    ],
    [
      'milliseconds',
      timed('TIMESTAMP', 'MILLIS', true),
      [-1n, 0n],
      ['1969-12-31T23:59:59.999Z', '1970-01-01T00:00:00Z'],
    ],
    ['microseconds', timed('TIMESTAMP', 'MICROS', false), [253402300799999999n], ['9999-12-31T23:59:59.999999']],
    [
      'nanoseconds',
      timed('TIMESTAMP', 'NANOS', false),
      [1700000000123456789n, -1700000000000000001n],
      ['2023-11-14T22:13:20.123456789', '1916-02-18T01:46:39.999999999'],
    ],
    ['time', timed('TIME', 'MICROS', false), [1500000n, 86400000000n], ['00:00:01.500', '24:00:00']],
    [
      'uuid',
      { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16, logical_type: { type: 'UUID' } },
      ['00112233-4455-6677-8899-aabbccddeeff'],
      ['00112233-4455-6677-8899-aabbccddeeff'],
    ],
    [
      'interval',
      { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 12, converted_type: 'INTERVAL' },
      [Buffer.from('0e00000002000000ac0d0000', 'hex'), Buffer.alloc(12)],
      ['P14M2DT3.5S', 'PT0S'],
    ],
    [
      'binary',
      { type: 'BYTE_ARRAY' },
      [Buffer.from('café'), Buffer.of(0, 0xff, 0x41), Buffer.from('\\x41')],
      ['café', '\\x00\\xFFA', '\\x5Cx41'],
    ],
    ['json', { type: 'BYTE_ARRAY', converted_type: 'JSON' }, [{ a: [1] }, 'text', 5], ['{"a":[1]}', 'text', '5']],
  ])('%s', async (_, field, values, texts) => {
    const file = oneColumn(field, [...values, null]);
    expect(await cellsOf(file)).toEqual([...texts, '']);
    const copy = (await toParquet(file, { from: 'parquet' })).bytes;
    expect((await fromParquet(copy, { to: 'jsonl' })).text).toBe((await fromParquet(file, { to: 'jsonl' })).text);
    const wanted = field.precision ? `DECIMAL(${field.precision},${field.scale})` : storedTypes(file).v;
    expect(storedTypes(copy).v).toBe(wanted);
  });

  test('a double is printed as JavaScript prints it, and a float in digits that give it back', async () => {
    const short = fc
      .tuple(fc.integer(), fc.integer({ min: -20, max: 12 }))
      .map(([digits, power]) => Number(`${digits}e${power}`));
    await check(
      fc.asyncProperty(fc.array(fc.oneof(fc.double(), short), { minLength: 1, size: 'medium' }), async (values) => {
        const doubles = await cellsOf(oneColumn({ type: 'DOUBLE' }, values, { encoding: 'PLAIN' }));
        expect(doubles).toEqual(values.map((value) => (Object.is(value, -0) ? '-0' : String(value))));
        const floats = await cellsOf(oneColumn({ type: 'FLOAT' }, values.map(Math.fround), { encoding: 'PLAIN' }));
        expect(floats.map(Math.fround)).toEqual(values.map(Math.fround));
      }),
      80,
    );
  });

  test('a 16-bit float is printed in few digits', async () => {
    const field = { type: 'FIXED_LEN_BYTE_ARRAY', type_length: 2, logical_type: { type: 'FLOAT16' } };
    expect(await cellsOf(oneColumn(field, [0.1, -2.5, 6e-8, Infinity]))).toEqual(['0.1', '-2.5', '6e-8', 'Infinity']);
  });

  test('JSON has strings for what it has no number for, and binary data gets a notice', async () => {
    const fields = [
      { name: 'd', type: 'DOUBLE' },
      { name: 'b', type: 'BYTE_ARRAY' },
    ];
    const file = libraryFile(fields, { d: [NaN, 1], b: [Buffer.of(0xff), null] });
    const { text, notices } = await fromParquet(file, { to: 'jsonl' });
    expect(text).toBe('{"d":"NaN","b":"\\\\xFF"}\n{"d":1,"b":null}\n');
    expect(notices).toMatchObject([{ code: 'binary-escaped' }]);
  });
});

describe('encodings and codecs', () => {
  const count = 9000;
  const column = (value) => Array.from({ length: count }, (_, row) => (row % 7 === 3 ? null : value(row)));
  const wide = column((row) => BigInt.asIntN(64, BigInt(row) ** 7n));
  const strings = column((row) => `prefix é ${row % 500}`);

  test.each([
    ['DELTA_BINARY_PACKED', { type: 'INT64' }, wide],
    ['DELTA_BINARY_PACKED', { type: 'INT32' }, column((row) => Math.imul(row, row * 77777))],
    ['BYTE_STREAM_SPLIT', { type: 'DOUBLE' }, column((row) => row / 3)],
    ['RLE', { type: 'BOOLEAN' }, column((row) => row % 100 < 40)],
    ['PLAIN', { type: 'BOOLEAN' }, column((row) => row % 3 === 0)],
    ['DELTA_BYTE_ARRAY', TEXT, strings],
    ['DELTA_LENGTH_BYTE_ARRAY', TEXT, strings],
    ['RLE_DICTIONARY', TEXT, strings],
  ])('%s of %j', async (encoding, field, values) => {
    const file = oneColumn(field, values, { encoding, rowGroupSize: 6000, pageSize: 40_000 });
    expect((await cellsOf(file)).join()).toBe(values.join());
  });

  /** One block that is stored as it is, in a frame that states its size. */
  function zstd(page) {
    const header = Buffer.from('28b52ffda000000000000000', 'hex');
    header.writeUInt32LE(page.length, 5);
    header.writeUIntLE(page.length * 8 + 1, 9, 3);
    return Buffer.concat([header, page]);
  }

  test.each(Object.entries({ GZIP: gzipSync, BROTLI: brotliCompressSync, ZSTD: zstd }))('%s', async (codec, pack) => {
    const file = oneColumn(TEXT, strings, { codec, compressors: { [codec]: pack } });
    expect((await cellsOf(file)).join()).toBe(strings.join());
  });
});

describe('nested values', () => {
  const list = (name, item) => [
    { name, converted_type: 'LIST', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'element', ...item },
  ];
  const fields = [
    { name: 'box', num_children: 2 },
    { name: 'w', ...decimal('INT32', 5, 2) },
    ...list('tags', TEXT),
    ...list('parts', { num_children: 2 }),
    { name: 'id', type: 'INT64' },
    ...list('days', { type: 'INT32', converted_type: 'DATE' }),
    { name: 'map', converted_type: 'MAP', num_children: 1 },
    { name: 'key_value', repetition_type: 'REPEATED', num_children: 2 },
    { name: 'key', type: 'INT32', repetition_type: 'REQUIRED' },
    { name: 'value', type: 'BOOLEAN' },
  ];
  const file = libraryFile(fields, {
    box: [{ w: 150n, tags: ['a"b', null] }, null, { w: null, tags: [] }],
    parts: [[{ id: 2n ** 53n + 1n, days: [0, 1] }, null, { id: null, days: null }], [], null],
    map: [
      new Map([
        [1, true],
        [2, null],
      ]),
      null,
      new Map(),
    ],
  });

  test('structs become columns, and lists and maps JSON', async () => {
    expect((await fromParquet(file, { to: 'jsonl' })).text.split('\n')).toEqual([
      '{"box.w":1.50,"box.tags":["a\\"b",null],"parts":[{"id":9007199254740993,"days":["1970-01-01","1970-01-02"]},null,{"id":null,"days":null}],"map":{"1":true,"2":null}}',
      '{"box.w":null,"box.tags":null,"parts":[],"map":null}',
      '{"box.w":null,"box.tags":[],"parts":null,"map":{}}',
      '',
    ]);
  });

  test('a notice says that lists are text in CSV', async () => {
    expect((await fromParquet(file)).notices).toMatchObject([{ code: 'list-as-json' }]);
    expect((await fromParquet(file, { to: 'jsonl' })).notices).toEqual([]);
  });

  test('they stay what they are from Parquet to Parquet', async () => {
    const { bytes, notices } = await toParquet(file);
    expect([await libraryRows(bytes), notices]).toEqual([await libraryRows(file), []]);
  });

  test.each([
    [{ columns: 'box.w' }, [{ box: { w: 1.5 } }, { box: null }, { box: { w: null } }]],
    [{ columns: 'box.w', where: ['"box.w" is null'] }, [{ box: null }, { box: { w: null } }]],
    [{ columns: 'box.w', nulls: ['1.50'], limit: 2 }, [{ box: { w: null } }, { box: null }]],
    [{ columns: 'box.w', tail: 2 }, [{ box: null }, { box: { w: null } }]],
    [{ columns: 'box.w', rename: [['box.w', 'size.x']], limit: 2 }, [{ size: { x: 1.5 } }, { size: null }]],
    [{ columns: 'box.tags', rename: [['box.tags', 'tags']] }, [{ tags: ['a"b', null] }, { tags: null }, { tags: [] }]],
  ])('and so through %j', async (options, rows) => {
    expect(await libraryRows((await toParquet(file, options)).bytes)).toEqual(rows);
  });

  test('beside a file with other columns they are flat and JSON, with a notice', () => {
    const cwd = folder({ 'a.parquet': file, 'b.parquet': oneColumn({ type: 'INT32' }, [1]) });
    const { out, err } = shell('csvjet convert a.parquet b.parquet -c box.w,v --to parquet | csvjet convert', { cwd });
    expect([out, err.includes('[recast-column]')]).toEqual(['box.w,v\n1.50,\n,\n,\n,1\n', true]);
  });

  test('a list becomes JSON, with a notice, if a value breaks its stated type', async () => {
    const odd = libraryFile(list('v', decimal('INT32', 2, 0)), { v: [[1n], [100n]] });
    const { bytes, notices } = await toParquet(odd);
    expect([storedTypes(bytes), await cellsOf(bytes)]).toEqual([{ v: 'JSON' }, ['[1]', '[100]']]);
    expect(notices).toMatchObject([{ code: 'recast-column' }]);
  });

  test('columns can be picked, repeated and named', async () => {
    const { text } = await fromParquet(file, {
      names: ['w', 't', 'p', 'm', 'extra'],
      columns: 'm,w,extra,w',
      limit: 1,
    });
    expect(text).toBe('m,w,extra,w\n"{""1"":true,""2"":null}",1.50,,1.50\n');
  });

  test('a list may be longer than what is decoded at a time', async () => {
    const rows = [[1], Array.from({ length: 9000 }, (_, item) => item), [2]];
    expect(await cellsOf(libraryFile(list('v', { type: 'INT32' }), { v: rows }))).toEqual(
      rows.map((row) => JSON.stringify(row)),
    );
  });
});
