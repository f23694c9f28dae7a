import { Batch, numberedOrigins } from '../../../src/base/table/batch.js';
import { ColumnFinder } from '../../../src/base/table/column-finder.js';
import { ConditionEvaluator } from '../../../src/values/expression/evaluator.js';
import { parseExpression } from '../../../src/values/expression/parse.js';
import { resolveConditions } from '../../../src/values/expression/resolver.js';
import { declaredType } from '../../../src/values/marks.js';
import { meaningOf } from '../../../src/values/meaning.js';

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

/**
 * An evaluator for a table, made from a copy of the plan as another thread would get it. `columns` has, by name, a
 * declared `format`, the `missing` values, and the options of a `style`.
 */
export function evaluatorFor(text, [names, ...rows], columns = {}) {
  const shape = { file: 't.csv', header: names, typed: false };
  function meaningAt(column) {
    const { format, style = {}, missing = [] } = columns[names[column]] ?? {};
    const types = format && names.map(() => declaredType(format));
    return { ...meaningOf({ ...shape, types }, [{ shape, batches: [batchOf(rows)] }], column, style), missing };
  }
  const scope = { names, finder: new ColumnFinder(names), meaningOf: meaningAt };
  return new ConditionEvaluator(structuredClone(resolveConditions([parseExpression(text)], scope, () => {})));
}

/** A letter for each row: `T`, `F`, or `?` for unknown. */
export function judge(text, table, columns) {
  const truths = evaluatorFor(text, table, columns).evaluate(batchOf(table.slice(1)));
  return Array.from(truths, (truth) => 'F?T'[truth]).join('');
}
