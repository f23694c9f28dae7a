// Compares csvjet with DuckDB on Parquet: files that DuckDB wrote, files that csvjet wrote, and copies of the first.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const root = join(import.meta.dirname, '../..');
const { DuckDBInstance } = createRequire(join(root, 'bench/package.json'))('@duckdb/node-api');
const connection = await (await DuckDBInstance.create()).connect();
const sql = async (text) => (await connection.runAndReadAll(text)).getRowsJson();
const describe = async (source) =>
  Object.fromEntries((await sql(`DESCRIBE FROM ${source}`)).map((row) => row.slice(0, 2)));

function csvjet(...args) {
  const options = { encoding: 'utf8', maxBuffer: 1 << 28, env: { ...process.env, TZ: 'Pacific/Chatham' } };
  return execFileSync(process.execPath, [join(root, 'bin/csvjet.js'), ...args, '--quiet'], options);
}

/** Both queries must give the same rows in the same order. */
async function assertSameRows(found, wanted, what) {
  const numbered = (query) => `SELECT row_number() OVER (), * FROM (${query})`;
  const [a, b] = [numbered(found), numbered(wanted)];
  assert.deepEqual(await sql(`(${a} EXCEPT ${b}) UNION ALL (${b} EXCEPT ${a}) LIMIT 2`), [], what);
  console.log(`ok: ${what}`);
}

/** Expressions over a row number `i` and a random 64-bit `h`. */
const SCALARS = {
  i8: '((h % 256)::INT - 128)::TINYINT',
  i32: '((h % 4294967296)::BIGINT - 2147483648)::INT',
  u32: '(h % 4294967296)::UINTEGER',
  i64: '(h::HUGEINT - 9223372036854775808)::BIGINT',
  u64: 'h',
  rising: 'i * 1000',
  single: '((h % 2000000)::BIGINT - 1000000)::FLOAT / 977::FLOAT',
  price: '(h % 100000) / 100',
  wild: "CASE i % 50 WHEN 0 THEN 'nan'::DOUBLE WHEN 1 THEN '-inf' ELSE h * pow(10, i % 500 - 250) END",
  small_decimal: '((h % 20000)::INT - 10000) * 0.01',
  decimal18: "((h % 100000000000000) || '.' || i % 10000)::DECIMAL(18, 4)",
  decimal38: "(if(i % 2 = 0, '-', '') || h || '.' || h % 1000000000000)::DECIMAL(38, 12)",
  flag: 'h % 3 = 0',
  day: "DATE '0001-01-01' + (h % 3652059)::INT",
  clock: "TIME '00:00' + to_microseconds((h % 86400000000)::BIGINT)",
  micros: 'make_timestamp((h % 200000000000000000)::BIGINT - 60000000000000000)',
  millis: 'epoch_ms((h % 4000000000000)::BIGINT - 2000000000000)::TIMESTAMP_MS',
  nanos: 'make_timestamp_ns((h % 9000000000000000000)::BIGINT - 4500000000000000000)',
  instant: 'make_timestamp((h % 2000000000000000)::BIGINT)::TIMESTAMPTZ',
  id: 'md5(i::VARCHAR)::UUID',
  few: `['a,b', 'é"😀', E'two\\nlines', ''][1 + (h % 4)::INT]`,
  many: "'row ' || h",
  level: "(['low', 'high'][1 + i % 2])::ENUM('low', 'high')",
};

const NESTED = {
  list: '[i, NULL, i + 1][1:(h % 4)::INT]',
  lists: "[[i::VARCHAR, 'é\"'], [], NULL][1:(h % 4)::INT]",
  records: "[{'a': i, 'b': [h % 2 = 0]}, NULL, {'a': NULL, 'b': NULL}][1:(h % 4)::INT]",
  map: "MAP {'k': [i], 'l': NULL}",
  numbered: "MAP {i: 'x'}",
};

function generate(columns, rows) {
  const list = Object.entries(columns).map(
    ([name, value], index) => `CASE WHEN hash(i, ${index}) % 7 > 0 THEN ${value} END AS ${name}`,
  );
  return `SELECT ${list.join()} FROM (SELECT range AS i, hash(range) AS h FROM range(${rows}))`;
}

async function checkReading(settings) {
  await sql(`COPY (${generate(SCALARS, 12_000)}) TO 'theirs.parquet' (ROW_GROUP_SIZE 6144, ${settings})`);
  const columns = Object.entries(await describe("'theirs.parquet'")).map(([name, type]) => `'${name}': '${type}'`);
  csvjet('convert', 'theirs.parquet', '-o', 'ours.csv');
  const ours = `FROM read_csv('ours.csv', header = true, auto_detect = false, columns = {${columns.join()}})`;
  // CSV has one spelling for an empty string and for null.
  await assertSameRows(ours, "SELECT * REPLACE (nullif(few, '') AS few) FROM 'theirs.parquet'", `reading ${settings}`);
}

async function checkNested(settings) {
  await sql(`COPY (${generate(NESTED, 10_000)}) TO 'nested.parquet' (ROW_GROUP_SIZE 6144, ${settings})`);
  const wanted = (await sql("SELECT to_json(t)::VARCHAR FROM 'nested.parquet' t")).map(([line]) => line);
  assert.deepEqual(csvjet('read', 'nested.parquet').trimEnd().split('\n'), wanted);
  csvjet('convert', 'nested.parquet', '-o', 'copy.parquet', '--compression', 'zstd');
  assert.deepEqual(await describe("'copy.parquet'"), await describe("'nested.parquet'"));
  await assertSameRows("FROM 'copy.parquet'", "FROM 'nested.parquet'", `lists and maps, ${settings}`);
}

/** DuckDB shreds the commonest shape, and encodes the others. */
async function checkVariants() {
  const shapes = [
    "{'a': i, 'b': [i / 7], 'c': 'é'}",
    "{'a': 'x', 'd': DATE '2024-02-29'}",
    '[h % 2 = 0, NULL]',
    'i',
    "'text'",
  ];
  const variant = `CASE i % 5 ${shapes.map((shape, index) => `WHEN ${index} THEN (${shape})::VARIANT`).join(' ')} END`;
  await sql(`COPY (${generate({ v: variant }, 5000)}) TO 'variant.parquet'`);
  const wanted = (await sql("SELECT v::JSON::VARCHAR FROM 'variant.parquet'")).map(([text]) => ({
    v: JSON.parse(text),
  }));
  assert.deepEqual(JSON.parse(csvjet('read', 'variant.parquet', '--to', 'json')), wanted);
  console.log('ok: variants');
}

async function checkCopying() {
  const more = {
    bytes: "unhex(md5(i::VARCHAR)) || '\\x5Cx41'::BLOB",
    span: 'to_months((i % 30)::INT) + to_days((i % 3)::INT) + to_milliseconds(h % 100000)',
    json: `(['{"a":[1,2.50]}', '"text"', '12', 'true'][1 + i % 4])::JSON`,
    far: "['infinity', '-infinity', '12345-01-01', '0044-03-15 (BC)'][1 + i % 4]::DATE",
    farther: "['infinity', '-infinity', '12345-01-01 01:02:03.000004'][1 + i % 3]::TIMESTAMP",
  };
  await sql(`COPY (${generate({ ...SCALARS, ...more }, 70_000)}) TO 'theirs.parquet'`);
  csvjet('convert', 'theirs.parquet', '-o', 'copy.parquet');
  assert.deepEqual(await describe("'copy.parquet'"), await describe("'theirs.parquet'"));
  await assertSameRows("FROM 'copy.parquet'", "FROM 'theirs.parquet'", 'Parquet to Parquet, with the same types');
}

async function checkWriting() {
  const rows = 70_000;
  const late = (row, usual, last) => (row === rows - 1 ? last : usual);
  const columns = {
    count: ['BIGINT', (row) => (row % 9 === 0 ? '' : (row - 500) * 7919)],
    ratio: ['DOUBLE', (row) => row / 7],
    price: ['DECIMAL(18,2)', (row) => ((row % 999) / 10 - 5).toFixed(2)],
    ok: ['BOOLEAN', (row) => ['true', 'FALSE', ''][row % 3]],
    day: ['DATE', (row) => new Date(row * 864e5 - 4e12).toISOString().slice(0, 10)],
    moment: ['TIMESTAMP', (row) => new Date(row * 1234567).toISOString().slice(0, -1)],
    instant: ['TIMESTAMP WITH TIME ZONE', (row) => new Date(row * 1e6).toISOString()],
    zip: ['VARCHAR', (row) => String(row % 5000).padStart(5, '0')],
    to_number: ['DOUBLE', (row) => late(row, row, 0.5)],
    to_text: ['VARCHAR', (row) => late(row, ['TRUE', 'False'][row % 2], 'unknown')],
  };
  const line = (row) => Object.values(columns).map(([, value]) => value(row));
  writeFileSync('in.csv', [Object.keys(columns), ...Array.from({ length: rows }, (_, row) => line(row))].join('\n'));
  csvjet('convert', 'in.csv', '-o', 'ours.parquet');
  const types = Object.entries(columns).map(([name, [type]]) => [name, type]);
  assert.deepEqual(await describe("'ours.parquet'"), Object.fromEntries(types));
  const source = `FROM read_csv('in.csv', types = {${types.map(([name, type]) => `'${name}': '${type}'`).join()}})`;
  await assertSameRows("FROM 'ours.parquet'", source, 'CSV to Parquet');
  // A filter makes DuckDB trust the least and greatest values that each row group states.
  for (const filter of ['count > 550000000', 'ratio = 0', 'price <= -5', "day < '1843-05-01'", 'count IS NULL']) {
    assert.notDeepEqual(await sql(`${source} WHERE ${filter} LIMIT 1`), []);
    await assertSameRows(`FROM 'ours.parquet' WHERE ${filter}`, `${source} WHERE ${filter}`, `rows where ${filter}`);
  }
  writeFileSync('header.csv', 'a,a,\n');
  csvjet('convert', 'header.csv', '--strict', '-o', 'header.parquet');
  assert.deepEqual(Object.keys(await describe("'header.parquet'")), ['a', 'a_2', 'column3']);
  assert.deepEqual(await sql("FROM 'header.parquet'"), []);
}

const folder = mkdtempSync(join(tmpdir(), 'csvjet-parquet-'));
try {
  process.chdir(folder);
  await sql("SET TimeZone = 'UTC'");
  for (const codec of ['uncompressed', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4']) {
    await checkReading(`COMPRESSION ${codec}`);
  }
  await checkReading('PARQUET_VERSION v2');
  for (const version of ['v1', 'v2']) await checkNested(`PARQUET_VERSION ${version}`);
  await checkVariants();
  await checkCopying();
  await checkWriting();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
