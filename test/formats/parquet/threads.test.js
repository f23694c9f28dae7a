import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { loadPagePacker } from '../../../src/formats/parquet/writing/pack.js';
import { PageRing } from '../../../src/formats/parquet/writing/page-ring.js';
import { threads } from '../../../src/node/threads.js';
import { ROOT } from '../../support/cli.js';
import { usingKernels } from '../../support/kernels.js';
import { toParquet } from './support.js';

const workerFile = join(ROOT, 'dist/cli/csvjet-worker.cjs');

test.each(['snappy', 'zstd', 'gzip'])('a worker packs a page with %s as this thread does', async (compression) => {
  const page = { role: 'indexes', slots: 7, body: Buffer.from('some page '.repeat(999)) };
  const [ring, pool] = [new PageRing(), threads.startPool(1, workerFile)];
  try {
    pool.send({ pages: ring.memory, options: { compression } });
    ring.add(page);
    const packed = await vi.waitUntil(() => pool.receive() && ring.take(0), { timeout: 30_000 });
    expect(Buffer.from(packed)).toEqual(Buffer.concat((await loadPagePacker({ compression }))(page)));
  } finally {
    pool.close();
  }
});

test('the file is the same with workers, also where a page is too large for them', async () => {
  const row = (number) =>
    Array.from({ length: 30 }, (_, column) => (number === 5 && column === 20 ? 'x'.repeat(2e6) : number * column));
  const csv = `${Array.from({ length: 500 }, (_, number) => row(number).join()).join('\n')}\n`;
  const options = { from: 'csv', strict: true };
  const shared = await usingKernels('parquet-shared-pages', () =>
    toParquet(csv, { ...options, threads: 2, chunking: { chunkSize: 1 << 20, workerFile } }),
  );
  expect(shared.bytes.equals((await toParquet(csv, { ...options, threads: 1 })).bytes)).toBe(true);
});
