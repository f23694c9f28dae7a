import { gzipSync } from 'node:zlib';
import { ByteWriter } from 'hyparquet-writer';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { describe, expect, test } from 'vitest';
import { csvjet } from '../../support/cli.js';
import { footerOf, fromParquet, libraryFile, toParquet } from './support.js';

const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' };

/** A file of one column and one page, whose header may say anything. */
function onePageFile(
  field,
  body,
  { rows = 1, slots = rows, codec = 'UNCOMPRESSED', encoding = 'PLAIN', ...header } = {},
) {
  const out = new ByteWriter();
  out.appendBytes(Buffer.from('PAR1'));
  writePageHeader(out, {
    type: 'DATA_PAGE',
    compressed_page_size: body.length,
    uncompressed_page_size: body.length,
    data_page_header: {
      num_values: slots,
      encoding,
      definition_level_encoding: 'RLE',
      repetition_level_encoding: 'RLE',
    },
    ...header,
  });
  out.appendBytes(body);
  const [size, num_rows] = [BigInt(out.offset - 4), BigInt(rows)];
  const sizes = { num_values: BigInt(slots), total_uncompressed_size: size, total_compressed_size: size };
  const meta_data = {
    type: field.type,
    encodings: [encoding],
    path_in_schema: ['v'],
    codec,
    data_page_offset: 4n,
    ...sizes,
  };
  writeMetadata(out, {
    version: 1,
    num_rows,
    schema: [
      { name: 'root', num_children: 1 },
      { name: 'v', repetition_type: 'REQUIRED', ...field },
    ],
    row_groups: [{ num_rows, total_byte_size: size, columns: [{ file_offset: 0n, meta_data }] }],
  });
  out.appendBytes(Buffer.from('PAR1'));
  return Buffer.from(out.getBytes());
}

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');

test('an INT96 timestamp keeps its nanoseconds', async () => {
  const file = onePageFile({ type: 'INT96' }, hex('0100000000000000 8d3d2500'));
  expect((await fromParquet(file)).text).toBe('v\n1970-01-02T00:00:00.000000001\n');
  expect(footerOf((await toParquet(file, { from: 'parquet' })).bytes).schema[1].type).toBe('INT96');
});

test('an unsigned 32-bit delta may start with a number of 33 bits, as DuckDB writes it', async () => {
  const field = { type: 'INT32', converted_type: 'UINT_32' };
  const file = onePageFile(field, hex('8001 04 01 feffffff1f'), { encoding: 'DELTA_BINARY_PACKED' });
  expect((await fromParquet(file)).text).toBe('v\n4294967295\n');
});

test.each([
  ['LZ4_RAW', '13 07 0100'],
  ['LZ4', '13 07 0100'],
  ['LZ4', '00000004 00000005 4007070707 00000004 00000005 4007070707'],
])('%s unpacks %s, and refuses it where the page is longer', async (codec, bytes) => {
  const file = (size) => onePageFile({ type: 'INT64' }, hex(bytes), { codec, uncompressed_page_size: size });
  expect((await fromParquet(file(8))).text).toBe(`v\n${0x0707070707070707n}\n`);
  expect((await fromParquet(file(9))).error.message).toContain('not valid LZ4');
});

describe('a faulty file', () => {
  test('is named as cut, with exit status 1', async () => {
    const { bytes } = await toParquet('a\n1\n');
    const { status, err, out } = csvjet(['convert'], { input: bytes.subarray(0, -3) });
    expect({ status, out }).toEqual({ status: 1, out: '' });
    expect(err).toMatch(/^stdin: error: the Parquet file is cut short/);
  });

  test.each([
    ['not a Parquet file', Buffer.from('a,b\n1,2\n3,4\n5,6\n')],
    ['encrypted', Buffer.from('PARE....\0\0\0\0PARE')],
    ['corrupt in its footer', Buffer.from('PAR1....\xff\xff\xff\x7fPAR1', 'latin1')],
    ['column "v" of row group 1: a page ends before', onePageFile({ type: 'INT32' }, hex('01000000'), { rows: 2 })],
    ['fewer rows', onePageFile({ type: 'INT32' }, hex('01000000'), { rows: 2, slots: 1 })],
    ['more rows', onePageFile({ type: 'INT32' }, hex('01000000 02000000'), { slots: 2 })],
    ['checksum', onePageFile({ type: 'INT32' }, hex('01000000'), { crc: 7 })],
    ['dictionary is missing', onePageFile(TEXT, hex('01 0200'), { encoding: 'RLE_DICTIONARY' })],
    ['LZO', onePageFile(TEXT, hex('00'), { codec: 'LZO' })],
    [
      'the size that it states',
      onePageFile({ type: 'INT32' }, hex('01 00 07'), { codec: 'SNAPPY', uncompressed_page_size: 4 }),
    ],
  ])('is told apart: %s', async (words, file) => {
    expect((await fromParquet(file)).error).toMatchObject({
      code: 'source-error',
      message: expect.stringContaining(words),
    });
  });

  test('never gives anything but a table or a data error, whichever byte is changed', async () => {
    const { bytes } = await toParquet(`n,s,d\n${'1,x,2024-01-01\n,é,\n3,x,2024-01-01\n'.repeat(8)}`);
    const outcomes = new Set();
    for (let at = 0; at < bytes.length; at++) {
      for (const mask of [0x01, 0xff]) {
        const changed = Buffer.from(bytes);
        changed[at] ^= mask;
        outcomes.add((await fromParquet(changed)).error?.code);
      }
    }
    expect(outcomes).toEqual(new Set([undefined, 'source-error', 'encoding-error']));
  });
});

describe('invalid UTF-8', () => {
  const bytes = (...values) => values.map((value) => Buffer.from(value, 'latin1'));
  const file = libraryFile(
    [
      { name: 'a', ...TEXT },
      { name: 'b', ...TEXT },
      { name: 'n', type: 'INT32' },
    ],
    {
      // The two halves would make one character if they were joined.
      a: bytes('ok', '\xc3'),
      b: bytes('ok', '\xa9'),
      n: [1, 2],
    },
  );

  test('is an error with its place, after the rows before it', async () => {
    const { text, error } = await fromParquet(file);
    expect(text).toBe('a,b,n\nok,ok,1\n');
    expect(error).toMatchObject({ code: 'encoding-error', row: 2, message: expect.stringContaining('"a"') });
  });

  test('does not matter in rows and columns that are not read', async () => {
    expect(await fromParquet(file, { limit: 1 })).toMatchObject({ text: 'a,b,n\nok,ok,1\n', error: undefined });
    expect(await fromParquet(file, { columns: 'n' })).toMatchObject({ text: 'n\n1\n2\n', error: undefined });
  });
});

describe('a small file that unpacks to something huge', () => {
  const packed = gzipSync(Buffer.alloc(1 << 20));

  test('is refused if it says so', async () => {
    const file = onePageFile(TEXT, packed, { codec: 'GZIP', uncompressed_page_size: 2 ** 30 });
    expect((await fromParquet(file)).error).toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringContaining('256 MiB'),
    });
  });

  test('is refused if it hides it', async () => {
    const file = onePageFile(TEXT, packed, { codec: 'GZIP', uncompressed_page_size: 4 });
    expect((await fromParquet(file)).error).toMatchObject({ code: 'source-error' });
  });

  test('is refused if a row or a list is too large', async () => {
    const long = libraryFile([{ name: 'v', ...TEXT }], { v: ['x', 'x'.repeat(2000)] });
    expect((await fromParquet(long, { maxRecordSize: 1000 })).error).toMatchObject({
      code: 'record-too-large',
      row: 2,
    });
    const items = libraryFile(
      [
        { name: 'v', converted_type: 'LIST', num_children: 1 },
        { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
        { name: 'element', type: 'INT32' },
      ],
      { v: [new Array(5000).fill(null)] },
    );
    expect((await fromParquet(items, { maxRecordSize: 1000 })).error).toMatchObject({
      code: 'record-too-large',
      row: 1,
    });
  });

  test('streams if it is only a long run of nulls', async () => {
    const file = onePageFile({ type: 'INT32', repetition_type: 'OPTIONAL' }, hex('06000000 feffffff07 00'), {
      rows: 2 ** 30 - 1,
    });
    expect((await fromParquet(file, { limit: 2, to: 'jsonl' })).text).toBe('{"v":null}\n{"v":null}\n');
  });
});
