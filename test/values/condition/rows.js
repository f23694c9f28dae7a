import { Batch, numberedOrigins } from '../../../src/base/table/batch.js';
import { Evaluator } from '../../../src/values/condition/evaluator.js';
import { parseCondition } from '../../../src/values/condition/parse.js';
import { resolveConditions } from '../../../src/values/condition/resolver.js';

function totals(sizes) {
  const sums = new Uint32Array(sizes.length + 1);
  for (const [index, size] of sizes.entries()) sums[index + 1] = sums[index] + size;
  return sums;
}

/** A batch of rows that keep their own widths. */
export function batchOf(rows) {
  const cells = rows.flat().map((text) => Buffer.from(text));
  return new Batch({
    bytes: Buffer.concat(cells),
    offsets: totals(cells.map((cell) => cell.length)),
    rowStarts: totals(rows.map((row) => row.length)),
    rowCount: rows.length,
    width: 0,
    origins: numberedOrigins('t.csv', 1),
  });
}

/** An evaluator, made from a copy of the plan as another thread would get it. `values` is by column name. */
export function evaluatorFor(text, names, values = {}) {
  const resolved = resolveConditions([parseCondition(text)], names, (position) => values[names[position]] ?? {});
  return new Evaluator(structuredClone(resolved));
}

/** A letter for each row: `T`, `F`, or `?` for unknown. */
export function judge(text, [names, ...rows], values) {
  return Array.from(evaluatorFor(text, names, values).evaluate(batchOf(rows)), (truth) => 'F?T'[truth]).join('');
}
