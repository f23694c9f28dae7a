import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Events } from '../../../src/base/events.js';
import { openTable } from '../../../src/engine/open.js';
import { folder, ROOT } from '../../support/cli.js';
import { usingKernels } from '../../support/kernels.js';
import { libraryFile, toParquet } from './support.js';

const workerFile = join(ROOT, 'dist/cli/csvjet-worker.cjs');

test.each(['snappy', 'zstd', 'gzip'])(
  'the file is the same with workers for %s, also where a page is too large for them',
  async (compression) => {
    const row = (number) =>
      Array.from({ length: 30 }, (_, column) => (number === 5 && column === 20 ? 'x'.repeat(2e6) : number * column));
    const csv = `${Array.from({ length: 500 }, (_, number) => row(number).join()).join('\n')}\n`;
    const options = { from: 'csv', strict: true, compression };
    const shared = await usingKernels('parquet-shared-pages', () =>
      toParquet(csv, { ...options, threads: 3, chunking: { chunkSize: 1 << 20, workerFile } }),
    );
    expect(shared.bytes.equals((await toParquet(csv, { ...options, threads: 1 })).bytes)).toBe(true);
  },
);

test.each([
  ['nothing odd', 'BYTE_ARRAY', 'plain'],
  ['a notice', 'BYTE_ARRAY', '\0'],
  ['a fault', 'UTF8', '\xff'],
  ['a row too large to pass', 'UTF8', 'x'.repeat(1e6)],
])('reading ahead changes nothing, where a group of the worker has %s', async (_, type, odd) => {
  const numbers = Array.from({ length: 30_000 }, (_, row) => row);
  const texts = numbers.map((row) => Buffer.from(row === 24_500 ? odd : `row ${row}`, 'latin1'));
  const fields = [
    { name: 'n', type: 'INT32' },
    { name: 't', type: 'BYTE_ARRAY', converted_type: type === 'UTF8' ? type : undefined },
  ];
  const path = join(
    folder({ 'a.parquet': libraryFile(fields, { n: numbers, t: texts }, { rowGroupSize: 5000 }) }),
    'a.parquet',
  );
  const read = async (options) => {
    const seen = [];
    const table = await openTable([{ path }], options, new Events({ notice: ({ code }) => seen.push(code) }));
    try {
      for await (const batch of table.read()) {
        for (let row = 0; row < batch.rowCount; row++)
          seen.push(`${batch.origins.number(row)} ${batch.kind(row, 0)} ${batch.row(row)}`);
      }
    } catch (error) {
      seen.push(error.message);
    }
    await table.close();
    return {
      rows: seen.filter((line) => line.includes(' ')).join('\n'),
      codes: seen.filter((line) => !line.includes(' ')),
    };
  };
  const shared = await usingKernels('parquet-read-ahead', () =>
    read({ threads: 2, chunking: { chunkSize: 1, workerFile } }),
  );
  const alone = await read({ threads: 1 });
  expect([shared.rows === alone.rows, shared.codes]).toEqual([true, alone.codes]);
});
