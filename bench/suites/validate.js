import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached, csvFile } from '../lib/data.js';
import { CSVJET, duckdb, NODE, word } from '../lib/tools.js';

const required = true;
const airport = { type: 'string', constraints: { required, pattern: '[A-Z]{3}' } };
const FLIGHTS = {
  fields: [
    { name: 'date', type: 'datetime', format: '%Y-%m-%d %H:%M:%S', constraints: { required } },
    { name: 'delay', type: 'integer' },
    { name: 'distance', type: 'integer', constraints: { required, minimum: 0 } },
    { name: 'origin', ...airport },
    { name: 'destination', ...airport },
  ],
};
const ORDERS = {
  fields: [
    { name: 'id', type: 'integer' },
    { name: 'qty', type: 'integer', constraints: { minimum: 0 } },
    { name: 'price', type: 'number', constraints: { minimum: 0 } },
    { name: 'lon', type: 'number', constraints: { minimum: -180, maximum: 180 } },
    { name: 'code', type: 'string', constraints: { pattern: '[A-Z]{2}-[0-9]{6}' } },
  ],
  primaryKey: ['id'],
};
const ORDERS_HEADER = 'id,qty,price,lon,code\n';

/** The rows, the repeated keys, and the rows that break a constraint. */
const CHECK_ORDERS = `SELECT count(*), count(*) - count(DISTINCT id), count(*) FILTER (
    qty < 0 OR price < 0 OR lon NOT BETWEEN -180 AND 180 OR NOT regexp_full_match(code, '[A-Z]{2}-[0-9]{6}'))
  FROM read_csv($IN, header = true, auto_detect = false,
    columns = { id: 'BIGINT', qty: 'BIGINT', price: 'DOUBLE', lon: 'DOUBLE', code: 'VARCHAR' })`;

/** Each row's id. Neither gives two rows the same. */
const IDS = { ascending: (row) => row + 1, scattered: (row) => 1 + ((row * 48_271) % 999_999_937) };

/** Each column is counted, since DuckDB converts only those that a query uses. It checks types, and no constraints. */
const TYPED_READ = `SELECT count(COLUMNS(*)) FROM read_csv($IN, header = true, auto_detect = false, columns = {
  date: 'TIMESTAMP', delay: 'BIGINT', distance: 'BIGINT', origin: 'VARCHAR', destination: 'VARCHAR' })`;

const schemaFile = async (name, schema) =>
  word(await cached(`${name}.schema.json`, (path) => writeFileSync(path, JSON.stringify(schema))));
const rowsIn = (path) => Number.parseInt(execFileSync('wc', ['-l', path], { encoding: 'utf8' }), 10) - 1;
const outputOf = (path) => JSON.parse(readFileSync(path, 'utf8'));

function orderLines(first, count, idOf) {
  const line = (_, index) => {
    const row = first + index;
    const [price, lon] = [((row * 7919) % 100_000) / 100, ((row * 104_729) % 36_000) / 100 - 180];
    const code = `${String.fromCharCode(65 + (row % 26), 65 + (row % 23))}-${100_000 + ((row * 13) % 900_000)}`;
    return `${idOf(row)},${(row * 31) % 1000},${price.toFixed(2)},${lon.toFixed(3)},${code}\n`;
  };
  return Array.from({ length: count }, line).join('');
}

/** Sound rows, and then the faults that a check must find: a repeated id, and a code that does not match. */
function writeOrders(path, rows, idOf) {
  const fd = openSync(path, 'w');
  writeFileSync(fd, ORDERS_HEADER);
  for (let first = 0; first < rows; first += 1e4)
    writeFileSync(fd, orderLines(first, Math.min(1e4, rows - first), idOf));
  writeFileSync(fd, `${idOf(rows >> 1)},1,1,1,AB-123456\n0,1,1,1,AB-12345\n`);
  closeSync(fd);
}

function writeSmallFiles(folder) {
  mkdirSync(folder);
  for (let file = 0; file < 1000; file++) {
    writeFileSync(join(folder, `${file}.csv`), ORDERS_HEADER + orderLines(100 * file, 100, IDS.ascending));
  }
}

export default async function* jobs({ megabytes }) {
  const flights = await schemaFile('flights', FLIGHTS);
  const validate = `${CSVJET} validate --report json "$IN" >"$OUT" --schema`;
  yield {
    title: 'validate with a typed schema: flights',
    input: await csvFile('flights', megabytes),
    check: (output, input) => assert.equal(outputOf(output).files[0].rows, rowsIn(input)),
    tools: [
      { name: 'csvjet', command: `${validate} ${flights}`, memoryUnder: 160 },
      { name: 'csvjet --threads 1', command: `${validate} ${flights} --threads 1` },
      {
        name: 'DuckDB, typed read',
        command: `${duckdb(TYPED_READ)} >"$OUT"`,
        check: (output, input) => assert.deepEqual(outputOf(output)[0].map(Number), Array(5).fill(rowsIn(input))),
        atLeast: 4,
      },
      {
        name: 'tableschema',
        input: await csvFile('flights', megabytes / 100),
        command: `${NODE} ${word(join(import.meta.dirname, '../peers/tableschema.js'))} ${flights} >"$OUT"`,
        check: (output, input) => assert.equal(outputOf(output), rowsIn(input)),
      },
    ],
  };

  const orders = `${validate} ${await schemaFile('orders', ORDERS)}`;
  const rows = 10_000 * megabytes;
  for (const [order, idOf] of Object.entries(IDS)) {
    yield {
      title: `validate a primary key, three numbers and a pattern: ${rows.toLocaleString('en')} ${order} ids`,
      input: await cached(`orders-${order}-${rows}.csv`, (path) => writeOrders(path, rows, idOf)),
      check(output) {
        const found = outputOf(output).files[0].errors.map(({ code, row }) => [code, row - rows]);
        assert.deepEqual(found, [
          ['primary-key', 1],
          ['constraint-error', 2],
        ]);
      },
      tools: [
        // What a run without keys may take, and 32 bytes for each key.
        { name: 'csvjet', command: orders, status: 1, memoryUnder: 130 + (32 * rows) / 1e6 },
        {
          name: 'DuckDB',
          command: `${duckdb(CHECK_ORDERS)} >"$OUT"`,
          check: (output) => assert.deepEqual(outputOf(output)[0].map(Number), [rows + 2, 1, 1]),
          atLeast: 1.5,
        },
      ],
    };
  }

  const passes = (count, each) => (output) =>
    assert.deepEqual(
      outputOf(output).files.map(({ valid, rows }) => valid && rows),
      Array(count).fill(each),
    );
  yield {
    title: 'validate 1,000 files of 100 rows',
    input: await cached('orders-100000.csv', (path) =>
      writeFileSync(path, ORDERS_HEADER + orderLines(0, 1e5, IDS.ascending)),
    ),
    perByte: false,
    check: passes(1, 1e5),
    tools: [
      { name: 'csvjet, their rows in one file', command: orders },
      {
        name: 'csvjet',
        input: await cached('orders-small', writeSmallFiles),
        command: orders,
        check: passes(1000, 100),
        atMost: 4,
      },
    ],
  };
}
