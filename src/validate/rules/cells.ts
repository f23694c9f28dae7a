import type { Options } from '../../base/options.js';
import type { Batch, Kind } from '../../base/table/batch.js';
import { wantsKernel } from '../../kernel/kernel.js';
import type { Field } from '../../values/schema/schema.js';
import type { BatchCheck, RowFault } from '../check.js';
import type { Pattern } from '../patterns/pattern.js';
import { FastCheck } from './fast-check.js';
import { createCellRule } from './rule.js';

async function patternOf({ constraints: { pattern } }: Field): Promise<Pattern | undefined> {
  return pattern === undefined ? undefined : (await import('../patterns/pattern.js')).compilePattern(pattern, 'xml');
}

/** Checks batches whose first columns are those of the fields. The kernel passes what it can; the rules decide the rest. */
export async function cellCheck(fields: readonly Field[], options: Options): Promise<BatchCheck> {
  const patterns = await Promise.all(fields.map(patternOf));
  const rules = await Promise.all(fields.map((field, column) => createCellRule(field, patterns[column])));
  let fast: FastCheck | undefined;
  let mayStart = true;
  let bytesSeen = 0;

  const check = (batch: Batch): RowFault[] => {
    const { width } = batch;
    const faults: RowFault[] = [];
    let texts: string[] | undefined;
    const passes = (cell: number, isOneOfMany: boolean): boolean => {
      if (isOneOfMany) texts ??= batch.texts();
      const text = texts ? texts[cell] : batch.cellText(cell);
      const column = cell % width;
      const fault = rules[column]?.(text, batch.kinds?.[cell] as Kind | undefined);
      if (fault)
        faults.push({ code: fault.code, row: (cell - column) / width, column, describe: () => fault.describe(text) });
      return !fault;
    };
    bytesSeen += batch.byteLength;
    if (mayStart && !batch.kinds && wantsKernel(options, bytesSeen)) {
      mayStart = false;
      fast = FastCheck.start(fields, patterns);
    }
    if (fast && !batch.kinds) fast.check(batch, passes);
    else for (let cell = 0; cell < batch.cellCount; cell++) passes(cell, true);
    return faults;
  };
  const mayBacktrack =
    patterns.some((pattern) => pattern && !pattern.linear) || fields.some(({ constraints }) => constraints.jsonSchema);
  return mayBacktrack ? (await import('../patterns/time-limit.js')).withTimeLimit(check) : check;
}
