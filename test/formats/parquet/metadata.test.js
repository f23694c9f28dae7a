import { describe, expect, test } from 'vitest';
import { fromParquet, libraryFile, toParquet } from './support.js';

const LONG = { type: 'INT64' };
const codes = (notices) => notices.map(({ code }) => code);

function pandasFile(field, values, { index, type, version } = {}) {
  const columns = [{ name: 'v', field_name: 'v', numpy_type: type ?? 'int64' }];
  const kvMetadata = [
    { key: 'pandas', value: JSON.stringify({ index_columns: index ? [index] : [], columns, creator: { version } }) },
  ];
  return libraryFile([{ name: 'v', ...field }], { v: values }, { kvMetadata, rowGroupSize: 2 });
}

describe("pandas' range index", () => {
  const read = (name, start, stop, step, options) =>
    fromParquet(pandasFile(LONG, [7n, 8n, 9n], { index: { kind: 'range', name, start, stop, step } }), options);

  test.each([
    ['v,year\n7,2021\n8,2022\n9,2023\n', 'year', 2021, 2024, 1],
    ['v,__index_level_0__\n7,2\n8,0\n9,-2\n', null, 2, -3, -2],
    ['v,__index_level_0__\n7,0\n8,1\n9,2\n', 'v', 0, 3, 1],
    ['v\n7\n8\n9\n', null, 0, 3, 1],
  ])('gives %j', async (text, ...range) => {
    expect(await read(...range)).toMatchObject({ text, notices: [] });
  });

  test('can be read alone', async () => {
    expect((await read('n', 5, 8, 1, { columns: 'n', skip: 2, to: 'jsonl' })).text).toBe('{"n":7}\n');
  });

  test('is left out, with a notice, if it was made for other rows', async () => {
    expect(await read('n', 0, 9, 1)).toMatchObject({ text: 'v\n7\n8\n9\n', notices: [{ code: 'dropped-index' }] });
  });
});

describe('units', () => {
  const cells = async (...file) =>
    (await fromParquet(pandasFile(...file), { omitHeader: true })).text.trim().split('\n');

  test.each([
    ['timedelta64[s]', [0n, 90n, -129_600n, 86_400n], ['PT0S', 'PT1M30S', '-P1DT12H', 'P1D']],
    ['timedelta64[ns]', [1n, -(2n ** 63n), 2n ** 63n - 1n], ['PT0.000000001S', '""', 'P106751DT23H47M16.854775807S']],
    ['period[M]', [648n, -1n], ['2024-01', '1969-12']],
    ['period[Q-DEC]', [-1n, 1n], ['1969Q4', '1970Q2']],
    ['period[A-DEC]', [54n], ['2024']],
    ['period[W-WED]', [1n], ['1970-01-01/1970-01-07']],
    ['period[B]', [1n, 2n], ['1970-01-02', '1970-01-05']],
    ['period[h]', [25n], ['1970-01-02T01:00:00']],
  ])('%s', async (type, values, texts) => {
    expect(await cells(LONG, values, { type })).toEqual(texts);
  });

  test.each([
    ['ns', '2024.5.0', 129_600_000_000n, []],
    ['s', '2025.12.0', 129_600n, []],
    ['ms', '2025.12.0', 129_600_000n, []],
    ['ms', '2026.9.0', 129_600_000_000n, []],
    ['s', '2030.1.0', 129_600_000_000n, ['unknown-unit']],
  ])('a duration in %s from fastparquet %s, which marks it as a time of day', async (unit, version, stored, told) => {
    const file = pandasFile({ ...LONG, converted_type: 'TIME_MICROS' }, [stored], {
      type: `timedelta64[${unit}]`,
      version,
    });
    const { text, notices } = await fromParquet(file);
    expect([text, codes(notices)]).toEqual(['v\nP1DT12H\n', told]);
  });

  test('an unknown one leaves the numbers, with a notice', async () => {
    const { text, notices } = await fromParquet(pandasFile(LONG, [3n], { type: 'period[SM]' }));
    expect([text, codes(notices)]).toEqual(['v\n3\n', ['unknown-unit']]);
  });

  test('Parquet output says that a duration becomes text', async () => {
    const { bytes, notices } = await toParquet(pandasFile(LONG, [3n], { type: 'timedelta64[s]' }));
    expect([(await fromParquet(bytes)).text, codes(notices)]).toEqual(['v\nPT3S\n', ['recast-column']]);
  });
});

describe("Arrow's schema", () => {
  // From pyarrow: l is list<duration[ms]>, d is duration[ns], and t is timestamp[us, tz=Asia/Tokyo].
  const SCHEMA = [
    '/////xABAAAQAAAAAAAKAAwABgAFAAgACgAAAAABBAAMAAAACAAIAAAABAAIAAAABAAAAAMAAAB8AAAATAAAAAQAAABo////AAABChAAAAAc',
    'AAAABAAAAAAAAAABAAAAdAAAAAgADAAGAAgACAAAAAAAAgAEAAAACgAAAEFzaWEvVG9reW8AAKz///8AAAESEAAAABgAAAAEAAAAAAAAAAEA',
    'AABkAAYACAAGAAYAAAAAAAMA2P///wAAAQwUAAAAGAAAAAQAAAABAAAAIAAAAAEAAABsAAAAyP///xAAFAAIAAYABwAMAAAAEAAQAAAAAAAB',
    'EhAAAAAcAAAABAAAAAAAAAAEAAAAaXRlbQAAAAAEAAQABAAAAA==',
  ].join('');
  const fields = [
    { name: 'l', converted_type: 'LIST', num_children: 1 },
    { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
    { name: 'element', ...LONG },
    { name: 'd', ...LONG },
    { name: 't', ...LONG, converted_type: 'TIMESTAMP_MICROS' },
  ];
  const read = (value, options) => {
    const file = libraryFile(
      fields,
      { l: [[1500n]], d: [1500n], t: [0n] },
      { kvMetadata: [{ key: 'ARROW:schema', value }] },
    );
    return fromParquet(file, { to: 'jsonl', ...options });
  };

  test('gives durations their units, and a zone gets a notice if its column is read', async () => {
    const { text, notices } = await read(SCHEMA);
    expect(text).toBe('{"l":["PT1.5S"],"d":"PT0.0000015S","t":"1970-01-01T00:00:00Z"}\n');
    expect(notices).toMatchObject([{ code: 'dropped-time-zone', message: expect.stringContaining('Asia/Tokyo') }]);
    expect((await read(SCHEMA, { columns: 'd' })).notices).toEqual([]);
  });

  test('costs only a notice if it is damaged', async () => {
    const { text, notices } = await read(SCHEMA.slice(0, 80), { columns: 'd' });
    expect([text, codes(notices)]).toEqual(['{"d":1500}\n', ['unread-metadata']]);
  });
});
