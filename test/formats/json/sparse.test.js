import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Events } from '../../../src/base/events.js';
import { openSource } from '../../../src/engine/input/sources.js';
import { createEncoder, write } from '../../../src/formats/json/write.js';
import { check } from '../../support/property.js';
import { memoryInput } from '../../support/tables.js';

/** The output, and the number of cells that went from the reader to the writer. */
async function convert(content, options, sparse) {
  const events = new Events();
  const { table } = await openSource(memoryInput(content), options, events);
  const result = { text: '', cells: 0 };
  async function encode(settings) {
    const encoder = createEncoder(settings, options, events);
    for await (const batch of table.read({ sparse })) {
      result.cells += batch.cellCount;
      for (const bytes of encoder.encode(batch)) result.text += Buffer.from(bytes);
    }
  }
  await write({ ...table, encode }, undefined, options, events);
  await table.close();
  return result;
}

test('sparse batches give the output of dense ones, with a cell only for each value', () => {
  const key = fc.constantFrom('a', 'b', 'a.b', 'é');
  const scalar = fc.constantFrom(null, '', 'x"', 1.5, true, [1], {});
  const object = fc.dictionary(key, fc.oneof(scalar, fc.dictionary(key, fc.oneof(scalar, fc.dictionary(key, scalar)))));
  const distinct = Array.from({ length: 250 }, (_, row) => ({ [`k${row}`]: row }));
  const given = fc.constantFrom({}, { nest: true }, { infer: false });
  return check(
    fc.asyncProperty(fc.array(object, { maxLength: 6 }), given, async (rows, extra) => {
      const content = [...rows, ...distinct].map((row) => JSON.stringify(row)).join('\n');
      const options = { from: 'jsonl', to: 'jsonl', omitEmpty: true, ...extra };
      const [sparse, dense] = [await convert(content, options, true), await convert(content, options, false)];
      expect(sparse.text).toBe(dense.text);
      expect(sparse.cells).toBeLessThan(dense.cells / 100);
    }),
    30,
  );
});
