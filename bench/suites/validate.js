import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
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
const KEYED = { fields: [{ name: 'id', type: 'integer' }, { name: 'code' }], primaryKey: ['id'] };

/** Each column is counted, since DuckDB converts only those that a query uses. It checks types, and no constraints. */
const TYPED_READ = `SELECT count(COLUMNS(*)) FROM read_csv($IN, header = true, auto_detect = false, columns = {
  date: 'TIMESTAMP', delay: 'BIGINT', distance: 'BIGINT', origin: 'VARCHAR', destination: 'VARCHAR' })`;

const schemaFile = async (name, schema) =>
  word(await cached(`${name}.schema.json`, (path) => writeFileSync(path, JSON.stringify(schema))));
const rowsIn = (path) => Number.parseInt(execFileSync('wc', ['-l', path], { encoding: 'utf8' }), 10) - 1;
const outputOf = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Distinct ids in no order, then the first of them again. */
function writeKeys(path, rows) {
  const fd = openSync(path, 'w');
  writeFileSync(fd, 'id,code\n');
  const line = (row) => `${1 + ((row * 7919) % 999_999_937)},k\n`;
  for (let first = 0; first < rows; first += 1e4) {
    writeFileSync(fd, Array.from({ length: Math.min(1e4, rows - first) }, (_, row) => line(first + row)).join(''));
  }
  writeFileSync(fd, line(0));
  closeSync(fd);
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
        atLeast: 2,
      },
      {
        name: 'tableschema',
        input: await csvFile('flights', megabytes / 100),
        command: `${NODE} ${word(join(import.meta.dirname, '../peers/tableschema.js'))} ${flights} >"$OUT"`,
        check: (output, input) => assert.equal(outputOf(output), rowsIn(input)),
      },
    ],
  };

  const rows = 40_000 * megabytes;
  yield {
    title: `validate a primary key over ${rows.toLocaleString('en')} rows`,
    input: await cached(`keys-${rows}.csv`, (path) => writeKeys(path, rows)),
    runs: 1,
    check(output) {
      const found = outputOf(output).files[0].errors.map(({ code, row }) => ({ code, row }));
      assert.deepEqual(found, [{ code: 'primary-key', row: rows + 1 }]);
    },
    tools: [{ name: 'csvjet', command: `${validate} ${await schemaFile('keys', KEYED)}`, status: 1 }],
  };
}
