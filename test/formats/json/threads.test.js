import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Events } from '../../../src/base/events.js';
import { openTable } from '../../../src/engine/open.js';
import { writeTable } from '../../../src/engine/output/write.js';
import { folder, ROOT } from '../../support/cli.js';
import { usingKernels } from '../../support/kernels.js';
import { check } from '../../support/property.js';
import { MemorySink } from '../../support/sink.js';

const workerFile = join(ROOT, 'dist/cli/csvjet-worker.cjs');

async function convert(paths, options) {
  const [notices, rejects, sink] = [[], [], new MemorySink()];
  const reject = options.onError ? (raw) => rejects.push(Buffer.from(raw).toString('latin1')) : undefined;
  const events = new Events({ reject, notice: (notice) => notices.push(notice) });
  let [table, error] = [];
  try {
    table = await openTable(
      paths.map((path) => ({ path })),
      options,
      events,
    );
    await writeTable(table, sink, options, events);
  } catch (thrown) {
    if (thrown.name !== 'CsvjetError') throw thrown;
    error = { message: thrown.message, line: thrown.line, row: thrown.row };
  }
  await table?.close();
  events.flush();
  return { out: sink.bytes.toString(), notices, rejects, error };
}

const lines = (weight, ...texts) => ({
  weight,
  arbitrary: fc.constantFrom(...texts.map((text) => Buffer.from(text, 'latin1'))),
});
const line = fc.oneof(
  lines(150, '{"a":1,"b":"x"}\n', '{"b":"y\\n","a":22}\r\n', '{"a":3}\n'),
  lines(
    20,
    '{"c":null}\n',
    '{"c":{"d":[1]}}\n',
    '{"e":"\xc3\xa9"}\n',
    '{"a":1,"a":2}\n',
    '\n',
    '{}',
    '{"f":[\n{"g":1}\n]}\n',
  ),
  lines(1, '{"a":\n', '{"h":oops}\n', '[1]\n', 'word\n', '{"a":"\xe9"}\n'),
);
const options = fc
  .tuple(
    fc.constantFrom({ engine: 'fast' }, { engine: 'plain' }),
    fc.constantFrom({}, { onError: 'skip' }),
    fc.constantFrom({}, {}, { columns: 'b,a' }, { columns: '2,1' }, { columns: '!a' }),
    fc.constantFrom(
      {},
      {},
      {},
      { where: ['a > 1'] },
      { tail: 3 },
      { to: 'json' },
      { skipFooter: 2 },
      { sourceColumn: 'file' },
      { types: [['b', 'integer']], onError: 'skip' },
    ),
  )
  .map((parts) => Object.assign({}, ...parts));

test('JSON Lines gives the same rows, notices, rejects and errors in chunks as in one pass', async () => {
  const path = join(folder(), 'rows.jsonl');
  const threads = fc.constantFrom(1, 2, 3);
  const property = fc.asyncProperty(
    fc.array(line, { minLength: 40, maxLength: 90 }),
    options,
    threads,
    fc.integer({ min: 30, max: 300 }),
    async (some, given, count, chunkSize) => {
      writeFileSync(path, Buffer.concat([Buffer.from(`${chunkSize % 3 ? '' : '\ufeff'}{"a":0,"b":""}\n`), ...some]));
      const paths = chunkSize % 5 ? [path] : [path, path];
      const whole = await convert(paths, given);
      expect(await convert(paths, { ...given, threads: count, chunking: { chunkSize, workerFile } })).toEqual(whole);
    },
  );
  await usingKernels(['json-survey', 'chunks'], () => check(property, 30));
});
